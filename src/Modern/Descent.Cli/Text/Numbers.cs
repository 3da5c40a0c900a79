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

    /// <summary>A value for each variable, from a full list, one value for all, or a pattern that ends in "...".</summary>
    public static double[] PerVariable(string place, string text, int size)
    {
        (double[] values, bool repeats) = List(place, text);
        if (!repeats && values.Length != size)
        {
            throw new BadInputException(FormattableString.Invariant(
                $"{place} has {values.Length} values, but there {(size == 1 ? "is 1 variable" : $"are {size} variables")}. Give one for each, one for all, or end a pattern with ',...'."));
        }

        double[] all = new double[size];
        for (int i = 0; i < size; i++)
        {
            all[i] = values[i % values.Length];
        }

        return all;
    }

    /// <summary>How many variables a list implies, if it does.</summary>
    public static int? ImpliedSize(string place, string? text) => text is not null && List(place, text) is (var values, false) ? values.Length : null;

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Exact(double value) => value.ToString(CultureInfo.InvariantCulture);

    private static (double[] Values, bool Repeats) List(string place, string text)
    {
        string[] items = text.Split(',', StringSplitOptions.TrimEntries);
        bool isPattern = items is [_, .., "..." or "…"];
        return ([.. items.SkipLast(isPattern ? 1 : 0).Select(item => Real(place, item))], isPattern || items.Length == 1);
    }
}
