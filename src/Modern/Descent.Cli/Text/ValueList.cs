using static System.FormattableString;

namespace Descent.Cli;

/// <summary>
/// Values for variables as users type them: a full list, one value for all, a pattern that ends in "...", or
/// assignments such as a=1000,k=0.1. <c>place</c> names the flag or key in an error.
/// </summary>
internal static class ValueList
{
    /// <summary>A value for each variable. One that assignments leave out gets <paramref name="otherwise"/>.</summary>
    /// <param name="place">The flag.</param>
    /// <param name="text">What was typed.</param>
    /// <param name="size">The number of variables.</param>
    /// <param name="names">Their names. Null stands for x[1], x[2] and so on.</param>
    /// <param name="otherwise">Gives a value from a variable's index.</param>
    public static double[] Read(
        string place, string text, int size, IReadOnlyList<string>? names, Func<int, double> otherwise)
    {
        if (!IsNamed(text))
        {
            return Listed(place, text, size);
        }

        double[] values = [.. Enumerable.Range(0, size).Select(otherwise)];
        HashSet<int> given = [];
        foreach ((string name, double value) in Assigned(place, text))
        {
            int index = names is null ? IndexOfNumbered(place, name, size) : IndexOf(place, name, names);
            if (!given.Add(index))
            {
                throw new BadInputException($"{place}: '{name}' is given twice.");
            }

            values[index] = value;
        }

        return values;
    }

    /// <summary>The names that are assigned to, in the order typed. A plain list has none.</summary>
    public static string[] Names(string place, string? text) =>
        text is not null && IsNamed(text) ? [.. Assigned(place, text).Select(assignment => assignment.Name)] : [];

    /// <summary>How many variables a list implies, if it does.</summary>
    public static int? ImpliedSize(string place, string? text)
    {
        if (text is null || IsNamed(text))
        {
            return null;
        }

        (double[] values, bool repeats) = Items(place, text);
        return repeats ? null : values.Length;
    }

    public static bool IsOneForAll(string text) => !IsNamed(text) && !text.Contains(',');

    /// <summary>The place of a name among the variables. Case matters only if it tells two of them apart.</summary>
    public static int IndexOf(string place, string name, IReadOnlyList<string> names)
    {
        int[] Matching(string wanted, StringComparison comparison) =>
            [.. Enumerable.Range(0, names.Count).Where(i => names[i].Equals(wanted, comparison))];

        if (Matching(name, StringComparison.Ordinal) is [var exact])
        {
            return exact;
        }

        if (Matching(name, StringComparison.OrdinalIgnoreCase) is [var only])
        {
            return only;
        }

        const int MostShown = 12;
        string shown = string.Join(", ", names.Take(MostShown)) + (names.Count > MostShown ? ", ..." : "");
        throw new BadInputException(
            $"{place}: '{name}' is not among the unknowns, which are {shown}.{Spelling.Suggestion(name, names)}");
    }

    private static bool IsNamed(string text) => text.Contains('=');

    private static int IndexOfNumbered(string place, string name, int size)
    {
        bool isNumbered = name.StartsWith('x') && name[1..].Trim('[', ']') is [_, ..] digits
            && digits.All(char.IsAsciiDigit);
        if (!isNumbered)
        {
            throw new BadInputException(
                Invariant($"{place}: '{name}' is not among the unknowns, which are x[1] to x[{size}]."));
        }

        return (int)Numbers.Whole($"{place}: the index of {name}", name[1..].Trim('[', ']'), 1, size) - 1;
    }

    private static IEnumerable<(string Name, double Value)> Assigned(string place, string text)
    {
        foreach (string item in text.Split(',', StringSplitOptions.TrimEntries))
        {
            if (item.Split('=', StringSplitOptions.TrimEntries) is not [[_, ..] name, var value])
            {
                throw new BadInputException(
                    $"{place}: '{item}' must have the form name=value, like the rest. Numbers take a decimal point.");
            }

            yield return (name, Numbers.Real($"{place} {name}", value));
        }
    }

    private static double[] Listed(string place, string text, int size)
    {
        (double[] values, bool repeats) = Items(place, text);
        if (!repeats && values.Length != size)
        {
            string variables = size == 1 ? "is 1 variable" : Invariant($"are {size} variables");
            throw new BadInputException(
                Invariant($"{place} has {values.Length} values, but there {variables}. ")
                + "Give one for each, one for all, or end a pattern with ',...'.");
        }

        double[] all = new double[size];
        for (int i = 0; i < size; i++)
        {
            all[i] = values[i % values.Length];
        }

        return all;
    }

    private static (double[] Values, bool Repeats) Items(string place, string text)
    {
        string[] items = text.Split(',', StringSplitOptions.TrimEntries);
        bool isPattern = items is [_, .., "..." or "…"];
        string[] numbers = isPattern ? items[..^1] : items;
        return (Array.ConvertAll(numbers, item => Numbers.Real(place, item)), isPattern || items.Length == 1);
    }
}
