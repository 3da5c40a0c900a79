using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using Descent.Cli.Output;
using Descent.Fitting;

namespace Descent.Cli.Fitting;

/// <summary>Writes the rows of a fit as CSV: line, the data, any sigma, fitted and residual.</summary>
internal static class FittedTable
{
    public static FileKind Kind { get; } = FileKind.Table("a table of fitted values", "line", "fitted", "residual");

    public static void Write(string path, FitResult fit, FitData data)
    {
        List<(string Name, double[] Values)> added = [];
        if (!data.Binding.MeasuresAColumn)
        {
            added.Add(("measured", data.Measured));
        }

        if (data.Sigma is { } sigma)
        {
            added.Add(("sigma", sigma));
        }

        added.Add(("fitted", fit.FittedValues()));
        added.Add(("residual", fit.Residuals()));
        HashSet<string> taken = new(["line", .. added.Select(column => column.Name)], StringComparer.OrdinalIgnoreCase);
        (string Name, double[] Values)[] columns =
        [
            .. data.Columns
                .OrderBy(column => data.Binding.Matches[column.Key].Index)
                .Select(column => (taken.Contains(column.Key) ? $"data_{column.Key}" : column.Key, column.Value)),
            .. added,
        ];

        using var file = new StreamWriter(path);
        using var csv = new CsvWriter(file, new CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = "\n" });
        csv.WriteField("line");
        Array.ForEach(columns, column => csv.WriteField(column.Name));
        csv.NextRecord();
        for (int row = 0; row < fit.Rows; row++)
        {
            csv.WriteField(data.Lines[row].ToString(CultureInfo.InvariantCulture), shouldQuote: false);
            foreach ((_, double[] values) in columns)
            {
                csv.WriteField(Numbers.Exact(values[row]), shouldQuote: false);
            }

            csv.NextRecord();
        }
    }
}
