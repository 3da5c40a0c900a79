using Descent.Engine;
using Descent.Numerics;

namespace Descent.LineSearches;

/// <summary>The space that a line search moves in. This base is the whole space.</summary>
internal class Region
{
    public static Region Of(Run run) => run.IsBounded ? new BoxRegion(run) : new Region();

    /// <summary>Whether <see cref="Restrict"/> may change a direction.</summary>
    public virtual bool Restricts => false;

    public virtual Point CreatePoint(Run run) => new(run);

    /// <summary>Drops the parts of a direction that cannot be followed from a point.</summary>
    public virtual void Restrict(Point point, Span<double> direction)
    {
    }

    /// <summary>Writes the point that a step along the direction leads to.</summary>
    public virtual void Place(
        ReadOnlySpan<double> origin,
        double step,
        ReadOnlySpan<double> direction,
        Span<double> x) =>
        Vectors.AddScaled(origin, step, direction, x);

    /// <summary>Updates <see cref="Point.Gradient"/> after an evaluation on the way along a direction.</summary>
    public virtual void Arrive(Point point, ReadOnlySpan<double> direction)
    {
    }

    /// <summary>The rate at which f changes with the step, at a point of the path from the origin.</summary>
    public virtual double Slope(Point origin, Point point, ReadOnlySpan<double> direction) =>
        Vectors.Dot(point.Gradient.View(), direction);

    /// <summary>Edits the previous point so that a direction learns nothing from variables that cannot move.</summary>
    public virtual void HideBlocked(Point previous, Point current)
    {
    }
}
