using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using static System.FormattableString;

namespace Descent.Cli.Charts;

/// <summary>Reads a trace, also after a spreadsheet has saved it with semicolons or tabs and decimal commas.</summary>
internal static class TraceReader
{
    public static bool IsTrace(string path, string text) =>
        path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase) || text.Contains("iteration", StringComparison.OrdinalIgnoreCase);

    public static Trace Read(string path, string? text = null) => Trace.Of(Rows(path, text ?? TextFile.Read("trace", path)));

    private static IEnumerable<TraceRow> Rows(string path, string text)
    {
        // A title may stand above the header, which is known by its first column.
        string[] lines = text.ReplaceLineEndings("\n").Split('\n');
        int header = Array.FindIndex(lines, line => line.Contains("iteration", StringComparison.OrdinalIgnoreCase) && line.AsSpan().ContainsAny(",;\t"));
        if (header < 0)
        {
            throw new BadInputException($"{path} is not a trace: no line has the columns iteration and f.");
        }

        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = lines[header][lines[header].AsSpan().IndexOfAny(",;\t")].ToString(),
            PrepareHeaderForMatch = column => column.Header.Trim().ToLowerInvariant(),
            ShouldSkipRecord = row => row.Row.Parser.Record!.All(string.IsNullOrWhiteSpace),
            TrimOptions = TrimOptions.Trim,
            BadDataFound = null,
            MissingFieldFound = null,
        };
        using var csv = new CsvReader(new StringReader(string.Join('\n', lines[header..])), configuration);
        csv.Read();
        csv.ReadHeader();
        while (csv.Read())
        {
            string place = Invariant($"{path}, line {header + csv.Parser.RawRow}");
            double? Field(string name) => csv.GetField(name) is { Length: > 0 } field ? Numbers.Recorded($"{place}, {name}", field) : null;
            double Required(string name) => Field(name) ?? throw new BadInputException($"{place}: there is no value in a column '{name}'.");
            if (csv.Parser.Record!.Skip(csv.HeaderRecord!.Length).Any(field => field.Length > 0))
            {
                throw new BadInputException($"{place} has more values than the header has columns. Does a number hold a comma?");
            }

            Interval? interval = (Field("lower"), Field("upper")) is ({ } lower, { } upper) ? new Interval(lower, upper) : null;
            yield return new TraceRow((long)Required("iteration"), Required("f"), Field("gradient_norm") ?? double.NaN, (long)(Field("evaluations") ?? 0), Field("seconds") ?? double.NaN, interval);
        }
    }
}
