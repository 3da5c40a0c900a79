using System.Globalization;

namespace Reproduce;

/// <summary>A published row and how its replay differs from it.</summary>
internal sealed class Replayed(CsvRow row, string table, string label)
{
    private const double HalfWithRounding = 0.5000001;

    private readonly List<string> differences = [];

    public CsvRow Row => row;

    public string Table => table;

    public bool Agrees => differences.Count == 0;

    /// <summary>
    /// Whether a value is within half a unit of the last printed digit. A whole number stands for four decimals,
    /// and 1..2 is a range.
    /// </summary>
    public static bool Matches(string printed, double value)
    {
        if (printed.Split("..") is [string low, string high])
        {
            return value >= CsvRow.Parse(low) && value <= CsvRow.Parse(high);
        }

        double expected = CsvRow.Parse(printed);
        if (printed == "0" || double.IsNaN(expected))
        {
            return value.Equals(expected);
        }

        string[] parts = printed.Split('e');
        int decimals = parts[0].Split('.') is [_, string fraction] ? fraction.Length : 4;
        double exponent = parts.Length > 1 ? CsvRow.Parse(parts[1]) : 0;
        return Math.Abs(value - expected) <= HalfWithRounding * Math.Pow(10, exponent - decimals);
    }

    public static void Print(string title, IReadOnlyList<Replayed> rows, TextWriter output)
    {
        output.WriteLine($"{title}: {rows.Count(row => row.Agrees)} of {rows.Count} rows agree");
        foreach (var table in rows.GroupBy(row => row.Table))
        {
            output.WriteLine($"  {table.Key}: {table.Count(row => row.Agrees)} of {table.Count()}");
            foreach (Replayed row in table.Where(row => !row.Agrees))
            {
                output.WriteLine($"    {row}");
            }
        }

        output.WriteLine();
    }

    /// <summary>Compares values with a cell, unless nothing is printed there.</summary>
    public Replayed Compare(string column, params double[] values)
    {
        string[] printed = row[column].Split(' ', StringSplitOptions.RemoveEmptyEntries);
        bool matches = printed.Length == values.Length && printed.Zip(values, Matches).All(match => match);
        if (printed.Length > 0 && !matches)
        {
            var replayed = values.Select(value => value.ToString("G6", CultureInfo.InvariantCulture));
            differences.Add($"{column} printed {row[column]}, replayed {string.Join(' ', replayed)}");
        }

        return this;
    }

    public override string ToString() => $"{label}: {string.Join("; ", differences)}";
}
