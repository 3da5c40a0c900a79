namespace Descent.Cli.Charts;

internal readonly record struct TraceRow(long Iteration, double Value, double GradientNorm, long Evaluations, double Seconds, Interval? Interval)
{
    public static TraceRow Of(Progress progress) =>
        new(progress.Iteration, progress.Value, progress.GradientNorm, progress.Evaluations, progress.Elapsed.TotalSeconds, progress.Interval);
}

/// <summary>The course of a run, thinned as it grows: a million iterations leave about 400 rows, the first and the last among them.</summary>
internal sealed class Trace
{
    private const double Spacing = 1.03;

    private readonly List<TraceRow> rows = [];

    public IReadOnlyList<TraceRow> Rows => rows;

    public static Trace Of(IEnumerable<TraceRow> rows)
    {
        var trace = new Trace();
        foreach (TraceRow row in rows)
        {
            trace.Add(row);
        }

        return trace;
    }

    public void Add(TraceRow row)
    {
        if (rows is [.., var kept, var latest] && latest.Iteration < Spacing * kept.Iteration)
        {
            rows[^1] = row;
        }
        else
        {
            rows.Add(row);
        }
    }
}
