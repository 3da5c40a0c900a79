using System.CommandLine;
using Descent.Cli.Charts;
using Descent.Cli.Options;
using Descent.Cli.Output;

namespace Descent.Cli.Solving;

internal sealed class SolveCommand(Terminal terminal) : FlagCommand(
    "solve",
    "Minimise a built-in problem or a formula.",
    [.. RunFlags.All, Repeat, ReportFlags.Plot, ReportFlags.Trace, ReportFlags.Json])
{
    private const int MostRepeats = 1_000_000;

    private static readonly Flag Repeat = new("repeat", "k", "Solve k times and report the median seconds.");

    protected override int Run(Request request, ParseResult parsed)
    {
        long repeats = request.Whole(Repeat, 1, MostRepeats) ?? 1;
        var solve = PreparedSolve.From(request);
        string? plotPath = request[ReportFlags.Plot];
        var guard = new OutputGuard(request[ObjectiveFlags.FormulaFile]);
        guard.Claim(ReportFlags.Trace.ToString(), request[ReportFlags.Trace], FileKind.Trace);
        guard.Claim(ReportFlags.Plot.ToString(), plotPath, FileKind.Chart);

        SolvePlot? drawing = plotPath is null ? null : PlotOf(solve);
        var reporter = new Reporter(terminal, request);
        Result result = reporter.Watch(
            observer => RunRepeatedly(solve, repeats, drawing is null ? observer : observer + drawing.Observe));
        int exitCode = reporter.Print(result, solve.Target.Variables);
        if (drawing is not null)
        {
            File.WriteAllText(plotPath!, drawing.ToSvg(result));
        }

        return exitCode;
    }

    private static SolvePlot PlotOf(PreparedSolve solve) => new(solve.Target.Name, solve.Method.Name, solve.Settings)
    {
        Variables = solve.Target.Variables,
        Objective = solve.Target.CreateObjective(),
    };

    // Only the first run is watched, so that writing a trace does not slow the others.
    private Result RunRepeatedly(PreparedSolve solve, long repeats, Action<Progress>? observer)
    {
        Result first = solve.Run(observer, terminal.Interrupt);
        List<TimeSpan> times = [first.Elapsed];
        while (times.Count < repeats)
        {
            Result again = solve.Run(null, terminal.Interrupt);
            if (again.Status == StopReason.Cancelled)
            {
                break;
            }

            times.Add(again.Elapsed);
        }

        times.Sort();
        TimeSpan median = (times[(times.Count - 1) / 2] + times[times.Count / 2]) / 2;
        return first with { Elapsed = median };
    }
}
