using System.Globalization;
using System.Text.RegularExpressions;

namespace GoldenMaster;

/// <summary>Finds the first difference between a recorded output and a new one; each method gives null for none.</summary>
internal sealed partial class OutputComparer(double tolerance)
{
    public string? CompareWhole(RecordedOutput recorded, Transcript expected, Transcript actual)
    {
        if (recorded is not { Lines: int count, LastLines: { } last })
        {
            return CompareLines(expected.Lines, actual.Lines, 0)
                ?? (actual.Lines.Length > expected.Lines.Length ? $"line {expected.Lines.Length}: expected the end of the file, got a line break" : null);
        }

        return CompareLines(expected.Lines[..^1], actual.Lines, 0)
            ?? (actual.Lines.Length != count ? $"line {Math.Min(count, actual.Lines.Length)}: expected {count - 1} lines, got {actual.Lines.Length - 1}" : null)
            ?? CompareLines(last, actual.Lines, count - last.Length)
            ?? (tolerance == 0 && actual.Sha256 != recorded.Sha256
                ? $"lines {expected.Lines.Length} to {count - last.Length}: expected SHA-256 {recorded.Sha256}, got {actual.Sha256}"
                : null);
    }

    /// <summary>Compares whole lines only. A run that lost its buffers may have written less than was recorded.</summary>
    public string? CompareBeginning(Transcript expected, Transcript actual, bool mayBeShorter) =>
        CompareLines(expected.Lines[..((mayBeShorter ? Math.Min(expected.Lines.Length, actual.Lines.Length) : expected.Lines.Length) - 1)], actual.Lines, 0);

    private static string Quote(string text) => $"'{Regex.Replace(text.Length > 120 ? text[..120] + "..." : text, @"\p{Cc}", match => Regex.Escape(match.Value))}'";

    [GeneratedRegex(@"(-?\d+\.\d+)")]
    private static partial Regex Decimals();

    private string? CompareLines(string[] expected, string[] actual, int offset)
    {
        for (int i = 0; i < expected.Length; i++)
        {
            string? difference = offset + i < actual.Length
                ? CompareLine(expected[i], actual[offset + i])
                : $"expected {Quote(expected[i])}, got the end of the file";
            if (difference is not null)
            {
                return $"line {offset + i + 1}: {difference}";
            }
        }

        return null;
    }

    private string? CompareLine(string expected, string actual)
    {
        if (expected == actual)
        {
            return null;
        }

        // Splitting leaves text at even positions and numbers at odd ones.
        string[] wanted = Decimals().Split(expected), found = Decimals().Split(actual);
        for (int i = 0; i < Math.Max(wanted.Length, found.Length); i++)
        {
            if (i >= wanted.Length || i >= found.Length || (i % 2 == 0 && wanted[i] != found[i]))
            {
                int start = Math.Max(0, expected.AsSpan().CommonPrefixLength(actual) - 60);
                return $"expected {Quote(expected[start..])}, got {Quote(actual[start..])}";
            }

            if (wanted[i] != found[i] && !IsClose(wanted[i], found[i]))
            {
                return $"expected {wanted[i]}, got {found[i]} (value {(i + 1) / 2})";
            }
        }

        return null;
    }

    private bool IsClose(string expected, string actual)
    {
        double wanted = double.Parse(expected, CultureInfo.InvariantCulture);
        return tolerance > 0 && Math.Abs(wanted - double.Parse(actual, CultureInfo.InvariantCulture)) <= tolerance * Math.Max(1, Math.Abs(wanted));
    }
}
