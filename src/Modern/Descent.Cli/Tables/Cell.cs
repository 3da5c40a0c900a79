using System.Text.RegularExpressions;

namespace Descent.Cli.Tables;

/// <summary>What the text of a cell can be, other than a number.</summary>
internal static partial class Cell
{
    private static readonly HashSet<string> MissingMarks = new(StringComparer.OrdinalIgnoreCase)
    {
        "NA", "N/A", "N.A.", "#N/A", "#NA", "#NV", "<NA>", "NaN", "-NaN", "null", "none", "missing", "?", ".",
    };

    private static readonly HashSet<string> SummaryLabels = new(StringComparer.OrdinalIgnoreCase)
    {
        "total", "totals", "grand total", "sum", "mean", "average", "avg", "median", "stdev", "std dev", "std. dev.",
        "standard deviation", "standard error", "summe", "mittelwert", "moyenne", "promedio",
    };

    // Each of these may also name a sample, as "std" does a standard.
    private static readonly HashSet<string> FurtherSummaryLabels = new(StringComparer.OrdinalIgnoreCase)
    {
        "sd", "s.d.", "std", "se", "sem", "rsd", "%rsd", "cv", "var", "variance", "min", "max", "minimum", "maximum",
        "range", "n", "count",
    };

    /// <summary>Without spaces, the padding of fixed-width exports, and the end-of-file mark of DOS.</summary>
    public static string Trim(string text)
    {
        bool isClean = text is "" || (IsVisibleAscii(text[0]) && IsVisibleAscii(text[^1]));
        return isClean ? text : text.Trim().Trim('\0', '\u001A', '\uFEFF', '\u200B').Trim();
    }

    public static bool IsMissing(string text) => text is "" or "-" or "--" or "–" or "—" || SaysMissing(text);

    public static bool SaysMissing(string text) => MissingMarks.Contains(text);

    /// <summary>Empty, or part of a rule drawn across the table.</summary>
    public static bool IsDecoration(string text) => text is "" || (!char.IsDigit(text[^1]) && Rule().IsMatch(text));

    /// <summary>A spreadsheet's error, such as #DIV/0!, also begins with #, but it is a value.</summary>
    public static bool BeginsComment(string text) => text switch
    {
        ['#', ..] => !SaysMissing(text) && !SpreadsheetError().IsMatch(text),
        ['%' or '!', ..] or ['/', '/', ..] or ['`', '`', '`', ..] => true,
        _ => false,
    };

    public static bool LabelsSummary(string text, bool followsSummary)
    {
        string label = text.TrimEnd(':');
        return SummaryLabels.Contains(label) || (followsSummary && FurtherSummaryLabels.Contains(label));
    }

    private static bool IsVisibleAscii(char letter) => letter is > ' ' and <= '~';

    [GeneratedRegex(@"^[-=_:+ ]{3,}$")]
    private static partial Regex Rule();

    [GeneratedRegex("^#[A-Z/0]+[!?]")]
    private static partial Regex SpreadsheetError();
}
