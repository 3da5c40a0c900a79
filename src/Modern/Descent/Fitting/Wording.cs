namespace Descent.Fitting;

internal static class Wording
{
    private const int MostNamed = 12;

    /// <summary>"a", "a and b" or "a, b and c".</summary>
    public static string List(IEnumerable<string> names)
    {
        string[] all = [.. names];
        if (all.Length > MostNamed)
        {
            all = [.. all[..(MostNamed - 2)], FormattableString.Invariant($"{all.Length - MostNamed + 2} more")];
        }

        return all.Length < 2 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} and {all[^1]}";
    }
}
