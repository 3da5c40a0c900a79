using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using Descent.Cli.Options;

namespace Descent.Cli.Studies;

/// <summary>results.csv: a row a run, each on disk before the next run begins.</summary>
internal sealed class ResultsFile(string path)
{
    private static readonly CsvConfiguration Format = new(CultureInfo.InvariantCulture) { NewLine = "\n" };

    private static readonly (string Name, Func<RunRecord, string> Field)[] Columns =
    [
        ("run", record => Number(record.Plan.Number)),
        ("problem", record => Text(record.Plan.Contest.Function)),
        ("size", record => Number(record.Plan.Contest.Size)),
        ("method", record => Text(record.Plan.Contender.Name)),
        ("parameters", record => Text(record.Plan.Swept.AsText())),
        ("seed", record => record.Plan.Request[MethodFlags.Seed] ?? ""),
        ("status", record => record.Status),
        ("converged", record => record.Converged ? "true" : "false"),
        ("f", record => Number(record.Value)),
        ("gradient_norm", record => Number(record.GradientNorm)),
        ("iterations", record => Number(record.Iterations)),
        ("evaluations", record => Number(record.Evaluations)),
        ("seconds", record => Number(record.Seconds)),
        ("timings", record => Number(record.Timings)),
        ("width", record => Number(record.Width)),
        ("message", record => Text(record.Message)),
    ];

    /// <summary>Reads the rows saved so far, dropping a last one that was cut off, or else begins the file.</summary>
    public List<RunRecord> Resume(Study study)
    {
        string text = File.Exists(path) ? TextFile.Read("results", path) : "";
        string whole = text[..(text.LastIndexOfAny(['\n', '\r']) + 1)];
        List<RunRecord> records = whole is "" ? [] : Parse(whole, study);
        if (whole is "" || !File.ReadAllBytes(path).AsSpan().SequenceEqual(Bytes(whole)))
        {
            // Beside the file first, so that a failure cannot cost the rows.
            File.WriteAllBytes(path + ".new", Bytes(Row(Columns.Select(column => column.Name)) + string.Concat(records.Select(Row))));
            File.Move(path + ".new", path, overwrite: true);
        }

        return records;
    }

    public void Append(RunRecord record) => File.AppendAllText(path, Row(record));

    private static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    private static string Number(double value) => double.IsNaN(value) ? "" : Numbers.Exact(value);

    // An apostrophe keeps a spreadsheet from reading the text as a formula, a number or a date.
    private static string Text(string text) => (text is "" || char.IsLetter(text[0]) || text[0] == '(' ? text : "'" + text).ReplaceLineEndings(" ");

    private static string Row(RunRecord record) => Row(Columns.Select(column => column.Field(record)));

    private static string Row(IEnumerable<string> fields)
    {
        using var text = new StringWriter();
        using (var csv = new CsvWriter(text, Format, leaveOpen: true))
        {
            fields.ToList().ForEach(csv.WriteField);
            csv.NextRecord();
        }

        return text.ToString();
    }

    private List<RunRecord> Parse(string text, Study study)
    {
        using var csv = new CsvReader(new StringReader(text.ReplaceLineEndings("\n")), Format with { BadDataFound = null });
        if (!csv.Read() || !csv.ReadHeader() || !csv.HeaderRecord!.SequenceEqual(Columns.Select(column => column.Name)))
        {
            throw new BadInputException($"{path}, line 1: these are not the columns that were written. Restore the file, or use another --out or --overwrite.");
        }

        List<RunRecord> records = [];
        while (csv.Read())
        {
            string place = FormattableString.Invariant($"{path}, line {csv.Parser.RawRow}");
            if (csv.Parser.Count != Columns.Length)
            {
                throw new BadInputException($"{place}: the row does not fit the columns. Delete it to have the run made again.");
            }

            double Real(string name) => csv.GetField(name) is { Length: > 0 } field ? Numbers.Recorded($"{place}, {name}", field) : double.NaN;
            PlannedRun plan = study.Runs[(int)Numbers.Whole($"{place}, run", csv.GetField("run")!, 1, study.Runs.Count) - 1];
            records.Add(new RunRecord(plan, csv.GetField("status")!, csv.GetField("message")!.TrimStart('\''))
            {
                Value = Real("f"),
                GradientNorm = Real("gradient_norm"),
                Iterations = (long)Real("iterations"),
                Evaluations = (long)Real("evaluations"),
                Seconds = Real("seconds"),
                Timings = (int)Real("timings"),
                Width = Real("width"),
            });
        }

        return [.. records.DistinctBy(record => record.Plan.Number)];
    }
}
