using System.Globalization;
using CsvHelper;
using LegacyPort.Input;
using LegacyPort.Running;

namespace Reproduce.ThesisTables;

/// <summary>A row of the thesis's tables: its run, the count it prints and the count of the C reference.</summary>
internal sealed record ThesisRow(string Table, string Input, string Start, int Published, int? Reference)
{
    private Dedomena Values => DedomenaReader.Parse(Input).Values;

    public bool IsQuick => Work <= 1e6;

    public bool IsSlowestNazareth => Values is { Function: LegacyFunction.Nazareth, N: >= 500 };

    /// <summary>Iterations times the order of an iteration's cost.</summary>
    private double Work => (Reference ?? double.PositiveInfinity) * Math.Pow(
        Values.N,
        Values is { Method: LegacyMethod.Dfp or LegacyMethod.Bfgs } or { Function: LegacyFunction.Nazareth or LegacyFunction.Trigonometric } ? 2 : 1);

    public static List<ThesisRow> Load(string publishedFolder)
    {
        using var csv = new CsvReader(File.OpenText(Path.Combine(publishedFolder, "thesis-tables.csv")), CultureInfo.InvariantCulture);
        csv.Read();
        csv.ReadHeader();
        var rows = new List<ThesisRow>();
        while (csv.Read())
        {
            // The thesis omits these settings; they are the ones that reproduce it best.
            string settings = csv["method"] == "r" ? "1000 0" : $"n c {csv["restart"]} 100 0.1 2 0.01";
            string input = $"{csv["function"]} {csv["method"]} {csv["n"]} {csv["tolerance"]} {settings}";
            rows.Add(new(csv["table"]!, input, csv["start"]!, csv.GetField<int>("pub_iterations"), csv.GetField<int?>("reference_iterations")));
        }

        return rows;
    }

    /// <summary>Runs the port and counts as the thesis does: RPROP's last <c>iter=</c>, else the last <c>opt_it=</c>.</summary>
    /// <returns>Null if the run did not finish.</returns>
    public int? Replay()
    {
        double[] pattern = [.. Start.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(text => double.Parse(text, CultureInfo.InvariantCulture))];
        RunResult result = InMemoryPort.Run(Values, new RunOptions { StartPattern = pattern });
        return result.End == RunEnd.Finished ? result.Iterations - (Values.Method == LegacyMethod.Rprop ? 0 : 1) : null;
    }
}
