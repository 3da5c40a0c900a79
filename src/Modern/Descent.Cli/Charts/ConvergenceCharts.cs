namespace Descent.Cli.Charts;

internal sealed record Curve(string Name, Pen Pen, Trace Trace);

/// <summary>The charts that are drawn from traces.</summary>
internal static class ConvergenceCharts
{
    // Runs that differ in length by more than this would hide each other on a linear axis.
    private const double WidestLinearSpread = 20;

    public static Chart ByIteration(string subject, IReadOnlyList<Curve> curves) => Draw($"{subject}: f against iterations", "iteration", curves, row => row.Iteration);

    public static Chart ByTime(string subject, IReadOnlyList<Curve> curves) => Draw($"{subject}: f against time", "seconds", curves, row => row.Seconds);

    public static Chart IntervalEnds(string subject, IReadOnlyList<Curve> curves)
    {
        var chart = new Chart($"{subject}: ends of the interval", new("step"), new("x"));
        foreach ((string name, Pen pen, Trace trace) in curves)
        {
            chart.Line(name, pen, trace.Rows.Select(row => ((double)row.Iteration, row.Interval?.Lower ?? double.NaN)), withMarkers: true);
            chart.Line(null, pen, trace.Rows.Select(row => ((double)row.Iteration, row.Interval?.Upper ?? double.NaN)), withMarkers: true);
        }

        return chart;
    }

    private static Chart Draw(string title, string xTitle, IReadOnlyList<Curve> curves, Func<TraceRow, double> position)
    {
        double[] ends = [.. curves.Where(curve => curve.Trace.Rows.Count > 0).Select(curve => position(curve.Trace.Rows[^1])).Where(end => end > 0)];
        double[] values = [.. curves.SelectMany(curve => curve.Trace.Rows).Select(row => row.Value).Where(double.IsFinite)];

        // A logarithm needs positive values, so a function that goes below zero is measured from its lowest.
        double floor = Math.Min(0, values.DefaultIfEmpty().Min());
        bool anyAbove = values.Any(value => value > floor);
        var chart = new Chart(
            title,
            new(xTitle, IsLogarithmic: ends.Length > 0 && ends.Max() > WidestLinearSpread * ends.Min()),
            new(floor < 0 && anyAbove ? FormattableString.Invariant($"f + {-floor:G8}") : "f", anyAbove));
        foreach ((string name, Pen pen, Trace trace) in curves)
        {
            chart.Line(name, pen, trace.Rows.Select(row => (position(row), anyAbove ? row.Value - floor : row.Value)));
        }

        return chart;
    }
}
