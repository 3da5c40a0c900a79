using Descent.Engine;
using Descent.Numerics;

namespace Descent.LineSearches;

/// <summary>Periodic and sufficient-descent restarts that clear the direction's memory and cost no iteration.</summary>
/// <param name="period">Restarts after this many iterations; 0 never does.</param>
/// <param name="sufficientDescent">Restarts when the cosine between the direction and -g is below this.</param>
/// <param name="scaleAt">Gives the inverse second derivatives at a restart; null for no scaling.</param>
internal sealed class ResettingRestarts(
    int period,
    double sufficientDescent,
    Func<Point, ArraySegment<double>>? scaleAt) : RestartPolicy
{
    private readonly DirectionBuffers buffers = new();
    private bool isRequested = true;
    private int sinceRestart;

    public override void Request() => isRequested = true;

    public override DirectionChoice Choose(
        LineSearchParts parts,
        Point previous,
        Point current,
        in ArraySegment<double> direction)
    {
        if (!isRequested && ++sinceRestart != period)
        {
            parts.Direction.Update(new LastStep(previous, current, buffers), direction.View());
            double slope = parts.Direction.KnownSlope is { } known && !parts.Region.Restricts
                ? known
                : RestrictedSlope(parts.Region, current, direction.View());
            if (slope < RequiredSlope(current, direction.View()) && double.IsFinite(slope))
            {
                return new DirectionChoice(slope, IsRestart: false);
            }
        }

        return Restart(parts, current, direction);
    }

    private DirectionChoice Restart(LineSearchParts parts, Point current, ArraySegment<double> direction)
    {
        isRequested = false;
        sinceRestart = 0;
        buffers.Direction = direction;
        buffers.Scale = scaleAt?.Invoke(current) ?? ArraySegment<double>.Empty;
        parts.Direction.Restart(current.Gradient, buffers.Scale, direction);
        return new DirectionChoice(RepresentableSlope(parts.Region, current, direction), IsRestart: true);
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

    // d·g < -B |d| |g|
    private double RequiredSlope(Point current, ReadOnlySpan<double> direction) =>
        sufficientDescent == 0 ? 0 : -sufficientDescent * Vectors.Norm(direction) * current.GradientNorm;
}
