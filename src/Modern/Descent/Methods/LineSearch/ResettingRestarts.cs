using Descent.Numerics;

namespace Descent.Engine;

/// <summary>Periodic and sufficient-descent restarts that clear the direction's memory and cost no iteration.</summary>
internal sealed class ResettingRestarts(int period, double sufficientDescent, DiagonalScaling? scaling) : RestartPolicy
{
    private bool requested = true;
    private int sinceRestart;

    private ReadOnlySpan<double> Scale => scaling is null ? [] : scaling.Scale;

    public override void Request() => requested = true;

    public override Aim Choose(LineSearchParts parts, Point previous, Point current, ArraySegment<double> direction)
    {
        if (!requested && ++sinceRestart != period)
        {
            parts.Direction.Update(new LastStep(previous, current, Scale, direction), direction);
            double slope = RestrictedSlope(parts.Region, current, direction);

            // d·g < -B |d| |g|
            double required = sufficientDescent == 0 ? 0 : -sufficientDescent * Vectors.Norm(direction) * current.GradientNorm;
            if (slope < required && double.IsFinite(slope))
            {
                return new Aim(slope, IsRestart: false);
            }
        }

        (requested, sinceRestart) = (false, 0);
        scaling?.Refresh(current);
        parts.Direction.Restart(current.Gradient, Scale, direction);
        return new Aim(RepresentableSlope(parts.Region, current, direction), IsRestart: true);
    }

    // -g·g overflows or underflows long before g does; a direction of length 1 avoids that.
    private static double RepresentableSlope(Region region, Point current, Span<double> direction)
    {
        double slope = RestrictedSlope(region, current, direction);
        if (double.IsNormal(slope))
        {
            return slope;
        }

        Vectors.Scale(Math.Min(1 / Vectors.Norm(direction), double.MaxValue), direction, direction);
        return region.Slope(current, current, direction);
    }

    private static double RestrictedSlope(Region region, Point current, Span<double> direction)
    {
        region.Restrict(current, direction);
        return region.Slope(current, current, direction);
    }
}
