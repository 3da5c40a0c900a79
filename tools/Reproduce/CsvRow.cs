using System.Globalization;
using CsvHelper;

namespace Reproduce;

/// <summary>
/// A row of a file of published figures. Cells stay text, as the printed digits say how closely a figure must agree.
/// </summary>
internal sealed class CsvRow(Dictionary<string, string> cells)
{
    public string this[string column] =>
        cells.GetValueOrDefault(column) ?? throw new InvalidDataException($"There is no column {column}.");

    public static List<CsvRow> Read(string folder, string file)
    {
        using var csv = new CsvReader(new StreamReader(Path.Combine(folder, file)), CultureInfo.InvariantCulture);
        var rows = csv.GetRecords<dynamic>().Cast<IDictionary<string, object>>();
        return [.. rows.Select(row => new CsvRow(row.ToDictionary(cell => cell.Key, cell => (string)cell.Value)))];
    }

    public static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    public double Number(string column) => Parse(this[column]);

    public double[] Numbers(string column) => [.. this[column].Split(' ').Select(Parse)];
}
