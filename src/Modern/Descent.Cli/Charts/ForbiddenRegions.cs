using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Series;

namespace Descent.Cli.Charts;

/// <summary>A constraint on two variables: its value must lie between the limits, equal in an equality.</summary>
internal sealed record Boundary(Func<double, double, double> Value, double Lower, double Upper);

/// <summary>Shades what is out of bounds or infeasible.</summary>
internal sealed class ForbiddenRegions(Plane plane)
{
    /// <summary>Shading is drawn in strips about a pixel high.</summary>
    private const int Strips = 340;

    private static readonly OxyColor OutsideColor = OxyColor.FromRgb(225, 225, 225);
    private static readonly OxyColor InfeasibleColor = OxyColor.FromRgb(250, 225, 220);
    private static readonly Pen BoundPen = new(OxyColors.Black, LineStyle.Dash);

    private readonly Window across = plane.Across;
    private readonly Window up = plane.Up;

    public void DrawConstraints(IReadOnlyList<Boundary> boundaries)
    {
        foreach (Boundary boundary in boundaries)
        {
            double[] limits = [.. new[] { boundary.Lower, boundary.Upper }.Where(double.IsFinite).Distinct()];
            bool isEquality = boundary.Lower == boundary.Upper;
            plane.AddLevelLines(plane.Sample(boundary.Value), limits, OxyColors.Firebrick, isEquality ? 2.5 : 1.2);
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

    public void DrawBounds()
    {
        int shadedBefore = plane.Chart.Model.Annotations.Count;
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
        if (plane.Chart.Model.Annotations.Count > shadedBefore)
        {
            // A side that is not in view is drawn just outside it.
            double left = Math.Max(across.Lower, 2 * across.Low - across.High);
            double right = Math.Min(across.Upper, 2 * across.High - across.Low);
            double bottom = Math.Max(up.Lower, 2 * up.Low - up.High);
            double top = Math.Min(up.Upper, 2 * up.High - up.Low);
            (double, double)[] corners = [(left, bottom), (right, bottom), (right, top), (left, top)];
            plane.Chart.Line("bounds", BoundPen, [.. corners, corners[0]]);
        }
    }

    private void Shade(double left, double right, double bottom, double top, OxyColor color) =>
        plane.Chart.Model.Annotations.Add(new RectangleAnnotation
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
        plane.Chart.Model.Series.Add(new LineSeries { Title = name, Color = color, StrokeThickness = thickness });
}
