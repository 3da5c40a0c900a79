using Descent.Engine;
using Descent.Numerics;

namespace Descent.Classic;

/// <summary>The old program's unasked-for box of about ±1e8, and its scalar arithmetic along a line.</summary>
internal sealed class ClassicClamp : Region
{
    private static readonly Bounds Box = new(-100000000.0, 100000000.8);

    public override Point CreatePoint(Run run) => new(run) { Gradient = Vectors.Allocate(run.Size) };

    public override void Place(ReadOnlySpan<double> origin, double step, ReadOnlySpan<double> direction, Span<double> x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = Box.Clamp(i, step * direction[i] + origin[i]);
        }
    }

    public override void Arrive(Point point, ReadOnlySpan<double> direction)
    {
        Span<double> x = point.X, gradient = point.Gradient, unconstrained = point.ObjectiveGradient;
        for (int i = 0; i < x.Length; i++)
        {
            gradient[i] = Box.Blocks(i, x[i], direction[i]) ? 0 : unconstrained[i];
        }
    }

    public override double Slope(Point origin, Point point, ReadOnlySpan<double> direction) => InOrder.Dot(point.Gradient, direction);
}
