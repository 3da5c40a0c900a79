using static System.FormattableString;

namespace Descent.Cli.Output;

/// <summary>The pieces of which summaries are made.</summary>
internal static class SummaryText
{
    public const int MostListedValues = 10;

    /// <summary>A line with its value in the summary's second column.</summary>
    public static string Line(string label, FormattableString value) => $"{label,-14} {Invariant(value)}";

    /// <summary>The first few values, and where to find the rest.</summary>
    public static string Abridged(IReadOnlyList<double> values)
    {
        string first = string.Join(", ", values.Take(MostListedValues).Select(value => Invariant($"{value:G10}")));
        return values.Count > MostListedValues
            ? Invariant($"{first}, ... ({values.Count} values; --json has them all)")
            : first;
    }
}
