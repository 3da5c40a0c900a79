using Descent;
using Descent.Problems;

namespace Reproduce.Reports;

/// <summary>
/// The runs behind the interval report's plots. It prints no numbers, so the rows are those of an independent model.
/// </summary>
internal static class IntervalReplay
{
    public static List<Replayed> Run(string folder) => [.. CsvRow.Read(folder, "intervals.csv").Select(Replay)];

    private static Replayed Replay(CsvRow row)
    {
        Method method = row["method"] switch
        {
            "dichotomous" => new Dichotomous { Epsilon = row.Number("epsilon") },
            "golden" => new GoldenSection(),
            "fibonacci" => new Fibonacci { Epsilon = row.Number("epsilon") },
            "derivative-bisection" => new Bisection(),
            string other => throw new InvalidDataException($"{other} is not a search on an interval."),
        };
        IObjective function = TestProblems.Find("interval-" + row["problem"])!.Create(1);
        var settings = new Settings { Method = method, Tolerance = row.Number("width") };
        Result result = IntervalSearch.Minimize(function, -1, 3, settings);
        return new Replayed(row, $"{row["source"]}, {row["method"]}", $"{row["problem"]}, width {row["width"]}")
            .Compare("iterations", result.Iterations)
            .Compare("evaluations", result.Evaluations)
            .Compare("lower", result.Interval!.Value.Lower)
            .Compare("upper", result.Interval.Value.Upper);
    }
}
