using OxyPlot;
using OxyPlot.Series;

namespace Descent.Cli.Charts;

/// <summary>The path of a run in two variables, over the contours of f.</summary>
internal static class ContourChart
{
    private const int GridLines = 121, Levels = 16;

    public static Chart Draw(string subject, IObjective objective, Bounds bounds, IReadOnlyList<string> names, Pen pen, IReadOnlyList<(double X, double Y)> path)
    {
        var chart = new Chart($"{subject}: path over the contours", new(names[0]), new(names[1]));
        double[] xs = Grid(path.Select(point => point.X), bounds, 0), ys = Grid(path.Select(point => point.Y), bounds, 1);
        double[,] heights = new double[GridLines, GridLines];
        for (int i = 0; i < GridLines; i++)
        {
            for (int j = 0; j < GridLines; j++)
            {
                heights[i, j] = objective.Value([xs[i], ys[j]]) is var value && double.IsFinite(value) ? value : double.NaN;
            }
        }

        double[] sorted = [.. heights.Cast<double>().Where(double.IsFinite).Order()];
        if (sorted.Length > 0 && xs[0] < xs[^1] && ys[0] < ys[^1])
        {
            // Levels by share of the area, closer together low down, suit a function of any scale.
            double[] levels = [.. Enumerable.Range(1, Levels).Select(k => sorted[(int)(sorted.Length * Math.Pow(k / (Levels + 1.0), 2))]).Distinct()];
            chart.Model.Series.Add(new ContourSeries
            {
                ColumnCoordinates = xs,
                RowCoordinates = ys,
                Data = heights,
                ContourLevels = levels,
                Color = OxyColor.FromRgb(150, 175, 200),
                LabelStep = int.MaxValue,
                LabelFormatString = " ",
                LabelBackground = OxyColors.Transparent,
            });
        }

        chart.Line("path", pen, path, withMarkers: path.Count <= 200);
        chart.Line("start", new Pen(OxyColors.SeaGreen, LineStyle.None), [path[0]]).MarkerSize = 6;
        chart.Line("result", new Pen(OxyColors.Crimson, LineStyle.None), [path[^1]]).MarkerSize = 6;
        return chart;
    }

    private static double[] Grid(IEnumerable<double> coordinates, Bounds bounds, int variable)
    {
        double[] visited = [.. coordinates.Where(value => Math.Abs(value) < 1e100).DefaultIfEmpty()];
        double span = visited.Max() - visited.Min(), margin = span > 1e-9 * Math.Abs(visited[0]) ? 0.2 * span : Math.Max(1, Math.Abs(visited[0]));
        double low = bounds.Clamp(variable, visited.Min() - margin), high = bounds.Clamp(variable, visited.Max() + margin);
        return [.. Enumerable.Range(0, GridLines).Select(i => Math.Min(high, low + (high - low) * i / (GridLines - 1)))];
    }
}
