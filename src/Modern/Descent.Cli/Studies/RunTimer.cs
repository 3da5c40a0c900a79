using Descent.Cli.Options;
using Descent.Cli.Solving;
using Stopwatch = System.Diagnostics.Stopwatch;
using Descent.Cli.Tables;

namespace Descent.Cli.Studies;

/// <summary>Makes one run of a study and times it fairly.</summary>
internal static class RunTimer
{
    private const string WarmUpIterations = "3";
    private const int FewestTimings = 3, MostTimings = 101;
    private static readonly TimeSpan Short = TimeSpan.FromSeconds(0.2), Enough = TimeSpan.FromSeconds(0.01);

    /// <returns>Null if the run was interrupted.</returns>
    public static (RunRecord Record, Trace Trace)? Measure(PlannedRun plan, CancellationToken interrupt)
    {
        var solve = PreparedSolve.From(plan.Request, plan.Target);
        var trace = new Trace();
        if (solve.Refusal() is { } refusal)
        {
            return (new RunRecord(plan, RunRecord.Refused, refusal), trace);
        }

        // A few iterations compile the code and touch the memory.
        PreparedSolve.From(plan.Request.With(LimitFlags.MaxIterations, WarmUpIterations), plan.Target).Run(null, interrupt);
        Result result = solve.Run(progress => trace.Add(TraceRow.Of(progress) with { Value = solve.TrueValue(progress.X, progress.Value) }), interrupt);
        List<double> timings = result.Elapsed < Short && result.Status != StopReason.TimeLimit ? Repeat(solve, interrupt) : [result.Elapsed.TotalSeconds];
        if (interrupt.IsCancellationRequested)
        {
            return null;
        }

        double seconds = timings.Quantile(0.5), pace = seconds / Math.Max(result.Elapsed.TotalSeconds, double.Epsilon);
        var record = new RunRecord(plan, result.Status.Hyphenated(), result.Message)
        {
            Value = solve.TrueValue(result.X, result.Value),
            GradientNorm = result.GradientNorm,
            Iterations = result.Iterations,
            Evaluations = result.Evaluations,
            Seconds = seconds,
            Timings = timings.Count,
            Width = result.Interval?.Width ?? double.NaN,
        };
        return (record, Trace.Of(trace.Rows.Select(row => row with { Seconds = row.Seconds * pace })));
    }

    private static List<double> Repeat(PreparedSolve solve, CancellationToken interrupt)
    {
        List<double> timings = [];
        long began = Stopwatch.GetTimestamp();
        while (timings.Count < FewestTimings || (timings.Count < MostTimings && Stopwatch.GetElapsedTime(began) < Enough))
        {
            timings.Add(solve.Run(null, interrupt).Elapsed.TotalSeconds);
        }

        return timings;
    }
}
