using System.Globalization;
using System.Text.RegularExpressions;

namespace GoldenMaster.Checking;

/// <summary>Compares two lines: decimals within a tolerance, and all else as it stands.</summary>
/// <param name="tolerance">Relative to the larger of 1 and the recorded value. Zero asks for the same digits.</param>
internal sealed partial class LineComparer(double tolerance)
{
    private const int LongestQuote = 120;

    public bool IsExact => tolerance == 0;

    /// <summary>Whether some value has matched only through the tolerance.</summary>
    public bool UsedTolerance { get; private set; }

    /// <param name="expected">A line with its break, or null past the end of the file.</param>
    /// <param name="actual">Likewise.</param>
    /// <returns>Null when they match.</returns>
    public Difference? Compare(string? expected, string? actual)
    {
        if (expected == actual)
        {
            return null;
        }

        if (expected is null || actual is null)
        {
            return new Difference($"expected {Quote(expected)}, got {Quote(actual)}");
        }

        if (expected.TrimEnd('\n') == actual.TrimEnd('\n'))
        {
            return new Difference(expected.EndsWith('\n')
                ? "expected a line break, got the end of the file"
                : "expected the end of the file, got a line break");
        }

        // Splitting leaves text at even positions and values at odd ones.
        string[] wanted = Values().Split(expected);
        string[] found = Values().Split(actual);
        int column = 0;
        int actualColumn = 0;
        for (int i = 0; i < Math.Max(wanted.Length, found.Length); i++)
        {
            bool isText = i % 2 == 0;
            if (i >= wanted.Length || i >= found.Length || (isText && wanted[i] != found[i]))
            {
                string expectedPart = Quote(Around(expected, column));
                return new Difference($"expected {expectedPart}, got {Quote(Around(actual, actualColumn))}");
            }

            if (wanted[i] != found[i] && !IsClose(wanted[i], found[i]))
            {
                string text = $"expected {wanted[i]}, got {found[i]} (value {(i + 1) / 2})";
                return new Difference(text, wanted[i], found[i]);
            }

            column += wanted[i].Length;
            actualColumn += found[i].Length;
        }

        return null;
    }

    /// <summary>A long line from shortly before a column.</summary>
    private static string Around(string line, int column)
    {
        int start = column - (LongestQuote / 2);
        return line.Length > LongestQuote && start > 0 ? "..." + line[start..] : line;
    }

    private static string Quote(string? line)
    {
        if (line is null)
        {
            return "the end of the file";
        }

        string text = line.TrimEnd('\n');
        text = text.Length > LongestQuote ? text[..LongestQuote] + "..." : text;
        return $"'{ControlCharacter().Replace(text, match => Escape(match.Value[0]))}'";
    }

    private static string Escape(char control) => control switch
    {
        '\t' => @"\t",
        '\r' => @"\r",
        _ => FormattableString.Invariant($@"\x{(int)control:x2}"),
    };

    /// <summary>What <c>%f</c> prints, in today's runtimes and in the old Microsoft one.</summary>
    [GeneratedRegex(@"(-?1\.#[A-Z]+\d*|-?[0-9]+\.[0-9]+|-?\b(?:inf|nan)\b)")]
    private static partial Regex Values();

    [GeneratedRegex(@"\p{Cc}")]
    private static partial Regex ControlCharacter();

    private static bool TryRead(string text, out double value) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    /// <summary>The old runtime's two spellings of NaN differ only in the sign, which the processor chooses.</summary>
    private static bool IsOldNaN(string text) => text is "-1.#IND00" or "1.#QNAN0";

    private bool IsClose(string expected, string actual)
    {
        if (IsExact || !TryRead(expected, out double wanted) || !TryRead(actual, out double found))
        {
            return IsOldNaN(expected) && IsOldNaN(actual);
        }

        bool isClose = Math.Abs(wanted - found) <= tolerance * Math.Max(1, Math.Abs(wanted));
        UsedTolerance |= isClose;
        return isClose;
    }
}
