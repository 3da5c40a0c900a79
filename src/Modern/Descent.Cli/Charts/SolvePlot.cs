using Descent.Cli.Solving;

namespace Descent.Cli.Charts;

/// <summary>Watches one solve and draws it.</summary>
internal sealed class SolvePlot(PreparedSolve solve)
{
    private const int MostPathPoints = 4000;

    private readonly Trace trace = new();
    private List<(double X, double Y)> path = [];
    private long stride = 1;

    public void Observe(Progress progress)
    {
        trace.Add(TraceRow.Of(progress));
        if (progress.X.Length == 2 && progress.Iteration % stride == 0)
        {
            path.Add((progress.X[0], progress.X[1]));
            if (path.Count > MostPathPoints)
            {
                (path, stride) = ([.. path.Where((_, i) => i % 2 == 0)], 2 * stride);
            }
        }
    }

    public string ToSvg(Result result)
    {
        Pen pen = Pen.Of(solve.Method, variant: 0);
        Curve[] curves = [new(solve.Method.Name, pen, trace)];
        Target target = solve.Target;
        List<Chart> charts = [ConvergenceCharts.ByIteration(target.Name, curves)];
        if (result.Interval is not null)
        {
            charts.Add(ConvergenceCharts.IntervalEnds(target.Name, curves));
        }

        if (result.X is [var x, var y])
        {
            charts.Add(ContourChart.Draw(target.Name, target.CreateObjective(), solve.Settings.Bounds ?? Bounds.None, target.Variables ?? ["x1", "x2"], pen, [.. path, (x, y)]));
        }

        return Chart.Stack(charts);
    }
}
