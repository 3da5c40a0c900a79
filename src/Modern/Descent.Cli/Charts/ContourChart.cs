using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Series;

namespace Descent.Cli.Charts;

/// <summary>A constraint on two variables: its value must lie between the limits, which are equal in an equality.</summary>
internal sealed record Boundary(Func<double, double, double> Value, double Lower, double Upper);

/// <summary>The path of a run in two variables, over the contours of f and with what is out of bounds shaded.</summary>
internal sealed class ContourChart
{
    private const int GridLines = 121;
    private const int Levels = 14;

    /// <summary>Shading is drawn in strips about a pixel high.</summary>
    private const int Strips = 340;

    private static readonly OxyColor ContourColor = OxyColor.FromRgb(150, 175, 200);
    private static readonly OxyColor LabelColor = OxyColor.FromRgb(70, 100, 130);
    private static readonly OxyColor OutsideColor = OxyColor.FromRgb(225, 225, 225);
    private static readonly OxyColor InfeasibleColor = OxyColor.FromRgb(250, 225, 220);
    private static readonly Pen BoundPen = new(OxyColors.Black, LineStyle.Dash);

    private readonly IReadOnlyList<(double X, double Y)> path;
    private readonly Window across;
    private readonly Window up;
    private readonly double[] xs;
    private readonly double[] ys;
    private readonly Chart chart;

    public ContourChart(string title, IReadOnlyList<string> names, Bounds bounds, IReadOnlyList<(double X, double Y)> path)
    {
        this.path = path;
        across = Window.Around(path.Select(point => point.X), bounds.Lower(0), bounds.Upper(0));
        up = Window.Around(path.Select(point => point.Y), bounds.Lower(1), bounds.Upper(1));
        xs = across.Grid(GridLines);
        ys = up.Grid(GridLines);
        chart = new Chart(title, new(names[0]), new(names[1]));
        foreach ((int axis, Window window) in new[] { across, up }.Index())
        {
            chart.Model.Axes[axis].Minimum = window.Low;
            chart.Model.Axes[axis].Maximum = window.High;
            chart.Model.Axes[axis].MajorGridlineStyle = LineStyle.None;
        }
    }

    private bool HasArea => xs[0] < xs[^1] && ys[0] < ys[^1];

    /// <param name="objective">Null to draw no contours.</param>
    /// <param name="boundaries">The constraints.</param>
    public Chart Draw(IObjective? objective, IReadOnlyList<Boundary> boundaries)
    {
        if (objective is not null && HasArea)
        {
            DrawContours(Sample((x, y) => objective.Value([x, y])));
        }

        if (boundaries is not [] && HasArea)
        {
            DrawConstraints(boundaries);
        }

        DrawBounds();
        const int MostMarkers = 200;
        chart.Line("path", Pen.Numbered(0), path, withMarkers: path.Count <= MostMarkers);
        chart.Points("start", new Pen(OxyColors.SeaGreen, Marker: MarkerType.Square), [path[0]]).MarkerSize = 5;
        chart.Points("result", new Pen(OxyColors.Crimson), [path[^1]]).MarkerSize = 6;
        return chart;
    }

    /// <summary>Levels by share of the area, closer together low down, suit a function of any scale.</summary>
    private static double[] LevelsOf(double[,] heights)
    {
        double[] sorted = [.. heights.Cast<double>().Where(double.IsFinite).Order()];
        if (sorted is [])
        {
            return [];
        }

        double At(int level) => sorted[(int)((sorted.Length - 1) * Math.Pow(level / (Levels + 1.0), 2))];
        double Rounded(int level) => Ticks.Round(At(level), Math.Min(At(level + 1) - At(level), At(level) - At(level - 1)) / 3);
        return [.. Enumerable.Range(1, Levels).Select(Rounded).Distinct()];
    }

    private double[,] Sample(Func<double, double, double> function)
    {
        double[,] values = new double[GridLines, GridLines];
        for (int i = 0; i < GridLines; i++)
        {
            for (int j = 0; j < GridLines; j++)
            {
                double value = function(xs[i], ys[j]);
                values[i, j] = double.IsFinite(value) ? value : double.NaN;
            }
        }

        return values;
    }

    private void AddLevelLines(double[,] values, double[] levels, OxyColor color, double thickness)
    {
        if (levels is [] || !values.Cast<double>().Any(double.IsFinite))
        {
            return;
        }

        chart.Model.Series.Add(new ContourSeries
        {
            ColumnCoordinates = xs,
            RowCoordinates = ys,
            Data = values,
            ContourLevels = levels,
            Color = color,
            StrokeThickness = thickness,

            // OxyPlot's own labels fall on one another.
            LabelStep = int.MaxValue,
            LabelFormatString = " ",
            LabelBackground = OxyColors.Transparent,
        });
    }

    /// <summary>Labels each level where it is farthest from the path, the edges and the other labels.</summary>
    private void DrawContours(double[,] heights)
    {
        const double LeastRoom = 0.04;
        const int PathSamples = 100;
        double[] levels = LevelsOf(heights);
        AddLevelLines(heights, levels, ContourColor, thickness: 1);
        List<(double X, double Y)> taken = [.. path.Where((_, i) => i % (1 + path.Count / PathSamples) == 0), path[^1]];
        foreach (double level in levels)
        {
            (double X, double Y)[] places = [.. Crossings(heights, level).OrderByDescending(at => Room(at, taken))];
            if (places is [var best, ..] && Room(best, taken) >= LeastRoom)
            {
                taken.Add(best);
                chart.Model.Annotations.Add(new TextAnnotation
                {
                    Text = Ticks.Label(level),
                    TextPosition = new DataPoint(best.X, best.Y),
                    TextVerticalAlignment = VerticalAlignment.Middle,
                    TextColor = LabelColor,
                    FontSize = 11,
                    Background = OxyColors.White,
                    StrokeThickness = 0,
                    Padding = new OxyThickness(0),
                });
            }
        }
    }

    private IEnumerable<(double X, double Y)> Crossings(double[,] heights, double level)
    {
        for (int i = 1; i < GridLines; i++)
        {
            for (int j = 1; j < GridLines; j++)
            {
                // How far back to the previous grid line the level lies, in each direction.
                double left = (heights[i, j] - level) / (heights[i, j] - heights[i - 1, j]);
                double down = (heights[i, j] - level) / (heights[i, j] - heights[i, j - 1]);
                if (left is >= 0 and <= 1)
                {
                    yield return (double.Lerp(xs[i], xs[i - 1], left), ys[j]);
                }
                else if (down is >= 0 and <= 1)
                {
                    yield return (xs[i], double.Lerp(ys[j], ys[j - 1], down));
                }
            }
        }
    }

    /// <summary>The distance to the nearest edge or taken point, as a share of the view.</summary>
    private double Room((double X, double Y) at, List<(double X, double Y)> taken)
    {
        double x = across.ShareAt(at.X);
        double y = up.ShareAt(at.Y);
        double toEdge = Math.Min(Math.Min(x, 1 - x), Math.Min(y, 1 - y));
        return taken.Select(other => double.Hypot(across.ShareAt(other.X) - x, up.ShareAt(other.Y) - y))
            .Where(double.IsFinite)
            .Append(toEdge)
            .Min();
    }

    private void DrawConstraints(IReadOnlyList<Boundary> boundaries)
    {
        foreach (Boundary boundary in boundaries)
        {
            double[] limits = [.. new[] { boundary.Lower, boundary.Upper }.Where(double.IsFinite).Distinct()];
            bool isEquality = boundary.Lower == boundary.Upper;
            AddLevelLines(Sample(boundary.Value), limits, OxyColors.Firebrick, isEquality ? 2.5 : 1.2);
        }

        // An equality leaves only its line, which shading would hide.
        Boundary[] inequalities = [.. boundaries.Where(boundary => boundary.Lower < boundary.Upper)];
        if (inequalities.Length < boundaries.Count)
        {
            AddKey("equality", OxyColors.Firebrick, thickness: 2.5);
        }

        if (inequalities is not [])
        {
            AddKey("infeasible", InfeasibleColor, thickness: 12);
            ShadeUnless((x, y) => inequalities.All(boundary => Holds(boundary, boundary.Value(x, y))));
        }

        static bool Holds(Boundary boundary, double value) => value >= boundary.Lower && value <= boundary.Upper;
    }

    private void ShadeUnless(Func<double, double, bool> isFeasible)
    {
        double[] columns = across.Grid(Strips + 1);
        double[] rows = up.Grid(Strips + 1);
        for (int j = 0; j < Strips; j++)
        {
            double middle = (rows[j] + rows[j + 1]) / 2;
            int begin = 0;
            for (int i = 0; i <= Strips; i++)
            {
                if (i < Strips && !isFeasible((columns[i] + columns[i + 1]) / 2, middle))
                {
                    continue;
                }

                if (i > begin)
                {
                    Shade(columns[begin], columns[i], rows[j], rows[j + 1], InfeasibleColor);
                }

                begin = i + 1;
            }
        }
    }

    private void DrawBounds()
    {
        int shadedBefore = chart.Model.Annotations.Count;
        void ShadeBeyond(bool isInView, double left, double right, double bottom, double top)
        {
            if (isInView)
            {
                Shade(left, right, bottom, top, OutsideColor);
            }
        }

        ShadeBeyond(across.Lower > across.Low, across.Low, across.Lower, up.Low, up.High);
        ShadeBeyond(across.Upper < across.High, across.Upper, across.High, up.Low, up.High);
        ShadeBeyond(up.Lower > up.Low, across.Low, across.High, up.Low, up.Lower);
        ShadeBeyond(up.Upper < up.High, across.Low, across.High, up.Upper, up.High);
        if (chart.Model.Annotations.Count > shadedBefore)
        {
            // A side that is not in view is drawn just outside it.
            double left = Math.Max(across.Lower, 2 * across.Low - across.High);
            double right = Math.Min(across.Upper, 2 * across.High - across.Low);
            double bottom = Math.Max(up.Lower, 2 * up.Low - up.High);
            double top = Math.Min(up.Upper, 2 * up.High - up.Low);
            chart.Line("bounds", BoundPen, [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)]);
        }
    }

    private void Shade(double left, double right, double bottom, double top, OxyColor color) =>
        chart.Model.Annotations.Add(new RectangleAnnotation
        {
            MinimumX = left,
            MaximumX = right,
            MinimumY = bottom,
            MaximumY = top,
            Fill = color,
            Stroke = color,
            StrokeThickness = 1,
            Layer = AnnotationLayer.BelowAxes,
        });

    private void AddKey(string name, OxyColor color, double thickness) =>
        chart.Model.Series.Add(new LineSeries { Title = name, Color = color, StrokeThickness = thickness });
}
