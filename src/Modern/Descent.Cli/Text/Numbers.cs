using System.Globalization;

namespace Descent.Cli;

/// <summary>Numbers as users type them, read alike in every locale. <c>place</c> names the flag or key in an error.</summary>
internal static class Numbers
{
    /// <summary>A number, inf or -inf.</summary>
    public static double Real(string place, string text)
    {
        string plain = text.Trim().Replace('−', '-').ToLowerInvariant();
        return plain switch
        {
            "inf" or "+inf" or "∞" => double.PositiveInfinity,
            "-inf" or "-∞" => double.NegativeInfinity,
            _ when double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && !double.IsNaN(value) => value,
            _ => throw new BadInputException($"{place}: '{text}' is not a number.{(text.Contains(',') ? " Use a decimal point, and no separator for thousands." : "")}"),
        };
    }

    /// <summary>A number that a program wrote to a file: a spreadsheet's decimal comma, and each C library's NaN and infinity, are understood.</summary>
    public static double Recorded(string place, string text) =>
        text.Contains("nan", StringComparison.OrdinalIgnoreCase) || text.Contains("1.#", StringComparison.Ordinal)
            ? double.NaN
            : Real(place, text.Contains('.') || text.Count(',') > 1 ? text : text.Replace(',', '.'));

    public static double AtLeastZero(string place, string text) => Real(place, text) is >= 0 and < double.PositiveInfinity and var value
        ? value
        : throw new BadInputException($"{place}: '{text}' must be a finite number, 0 or more.");

    /// <summary>A whole number, which may be written 1e6. 1.000 could mean one or a thousand, and is refused.</summary>
    public static long Whole(string place, string text, long least, long most = long.MaxValue)
    {
        bool ambiguous = text.Contains('.') && !text.Contains('e', StringComparison.OrdinalIgnoreCase);
        if (!ambiguous && long.TryParse(text.Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out long value) && value >= least && value <= most)
        {
            return value;
        }

        string range = most == long.MaxValue ? FormattableString.Invariant($"{least} or more") : FormattableString.Invariant($"from {least} to {most}");
        throw new BadInputException($"{place}: '{text}' must be a whole number, {range}.");
    }

    /// <summary>A number of seconds above zero.</summary>
    public static TimeSpan Duration(string place, string text)
    {
        // Well within what a TimeSpan can hold.
        const double ShortestSeconds = 1e-6;
        const double LongestSeconds = 1e8;

        double seconds = Real(place, text);
        if (seconds <= 0)
        {
            throw new BadInputException($"{place}: '{text}' must be a number of seconds above 0.");
        }

        return TimeSpan.FromSeconds(Math.Clamp(seconds, ShortestSeconds, LongestSeconds));
    }

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Exact(double value) => value.ToString(CultureInfo.InvariantCulture);
}
