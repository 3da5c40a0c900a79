using Descent.Numerics;

namespace Descent.Engine;

/// <summary>The inverse second derivatives 1 / (∂²f/∂xᵢ²), the objective's own or else from differences of its gradient.</summary>
internal sealed class DiagonalScaling(Run run)
{
    private const double RelativeStep = 1e-5;

    // A curvature this far below the largest is a flat spot or rounding, and its inverse would swamp the direction.
    private const double SmallestShare = 1e-12;

    private readonly ArraySegment<double> scale = Vectors.Allocate(run.Size);
    private readonly Point? probe = run.Capabilities.HessianDiagonal is not null ? null : new Point(run);

    public ReadOnlySpan<double> Scale => scale;

    public void Refresh(Point point)
    {
        if (probe is null)
        {
            run.Capabilities.HessianDiagonal!.HessianDiagonal(point.X, scale);
        }
        else
        {
            Estimate(point, probe, scale);
        }

        Invert(scale);
    }

    // Negative curvature still tells a variable's scale, so its size is used; a useless one gets the most cautious scale.
    private static void Invert(Span<double> curvatures)
    {
        double largest = 0;
        foreach (double curvature in curvatures)
        {
            largest = double.IsNormal(curvature) ? Math.Max(largest, Math.Abs(curvature)) : largest;
        }

        largest = largest == 0 ? 1 : largest;
        foreach (ref double curvature in curvatures)
        {
            bool usable = double.IsNormal(curvature) && Math.Abs(curvature) >= SmallestShare * largest;
            curvature = 1 / (usable ? Math.Abs(curvature) : largest);
        }
    }

    private void Estimate(Point point, Point probe, Span<double> curvatures)
    {
        Span<double> x = probe.X;
        point.X.AsSpan().CopyTo(x);
        for (int i = 0; i < x.Length; i++)
        {
            double centre = x[i], step = RelativeStep * Math.Max(Math.Abs(centre), RelativeStep);
            x[i] = run.Bounds.Clamp(i, centre + step > run.Bounds.Upper(i) ? centre - step : centre + step);
            run.Evaluate(probe);
            curvatures[i] = (probe.Gradient[i] - point.Gradient[i]) / (x[i] - centre);
            x[i] = centre;
        }
    }
}
