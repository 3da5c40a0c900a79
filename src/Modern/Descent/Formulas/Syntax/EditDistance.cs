namespace Descent.Formulas.Syntax;

internal static class EditDistance
{
    /// <summary>
    /// The fewest insertions, deletions and substitutions that turn one word into another (Levenshtein, 1966).
    /// </summary>
    public static int Between(string first, string second)
    {
        // distances[j] is that between the letters of the first word seen so far and j letters of the second.
        int[] distances = [.. Enumerable.Range(0, second.Length + 1)];
        foreach (char letter in first)
        {
            int diagonal = distances[0];
            distances[0]++;
            for (int j = 1; j <= second.Length; j++)
            {
                int substituted = diagonal + (letter == second[j - 1] ? 0 : 1);
                diagonal = distances[j];
                distances[j] = Math.Min(substituted, Math.Min(distances[j - 1], distances[j]) + 1);
            }
        }

        return distances[^1];
    }
}
