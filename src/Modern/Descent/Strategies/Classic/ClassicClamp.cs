using Descent.Engine;
using Descent.LineSearches;
using Descent.Numerics;

namespace Descent.Classic;

/// <summary>
/// The box that the old line searches stay in, and their scalar arithmetic along a line.
/// It follows constrain_weights and constraint_gradient in the thesis's listing.
/// </summary>
internal sealed class ClassicClamp(Bounds box) : Region
{
    public override Point CreatePoint(Run run) => new(run) { Gradient = Vectors.Allocate(run.Size) };

    public override void Place(ReadOnlySpan<double> origin, double step, ReadOnlySpan<double> direction, Span<double> x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = box.Clamp(i, step * direction[i] + origin[i]);
        }
    }

    public override void Arrive(Point point, ReadOnlySpan<double> direction)
    {
        ReadOnlySpan<double> x = point.X;
        ReadOnlySpan<double> whole = point.ObjectiveGradient;
        Span<double> projected = point.Gradient;
        for (int i = 0; i < x.Length; i++)
        {
            projected[i] = box.Blocks(i, x[i], direction[i]) ? 0 : whole[i];
        }
    }

    public override double Slope(Point origin, Point point, ReadOnlySpan<double> direction) =>
        ClassicArithmetic.Dot(point.Gradient, direction);
}
