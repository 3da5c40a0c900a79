using System.Numerics.Tensors;
using Descent.Engine;
using Descent.Numerics;

namespace Descent;

/// <summary>Chooses where a line search looks. One instance serves one run.</summary>
public abstract class Direction
{
    /// <summary>Whether the latest direction has about the right length, so that a step of 1 should be tried first.</summary>
    public virtual bool HasNaturalLength => false;

    /// <summary>Forgets all earlier steps and writes the first direction, -scale·g by components.</summary>
    /// <param name="gradient">The gradient at the current point.</param>
    /// <param name="scale">The inverse second derivatives, unchanged until the next restart; empty without scaling.</param>
    /// <param name="direction">Receives the direction.</param>
    public abstract void Restart(ReadOnlySpan<double> gradient, ReadOnlySpan<double> scale, Span<double> direction);

    /// <summary>Learns from the step just made, and replaces its direction with the next.</summary>
    public abstract void Update(LastStep lastStep, Span<double> direction);

    /// <summary>direction = -scale·g</summary>
    private protected static void Downhill(ReadOnlySpan<double> gradient, ReadOnlySpan<double> scale, Span<double> direction)
    {
        Vectors.Scale(-1, gradient, direction);
        if (!scale.IsEmpty)
        {
            TensorPrimitives.Multiply(direction, scale, direction);
        }
    }
}

/// <summary>The two ends of the step just made. Gradients are projected onto the bounds.</summary>
public readonly ref struct LastStep
{
    internal LastStep(Point from, Point to, ReadOnlySpan<double> scale, ArraySegment<double> direction)
    {
        Direction = direction;
        From = from;
        To = to;
        Scale = scale;
    }

    /// <summary>Where the step began.</summary>
    public ReadOnlySpan<double> PreviousX => From.X;

    /// <summary>The gradient where the step began.</summary>
    public ReadOnlySpan<double> PreviousGradient => From.Gradient;

    /// <summary>The current point.</summary>
    public ReadOnlySpan<double> X => To.X;

    /// <summary>The gradient at the current point.</summary>
    public ReadOnlySpan<double> Gradient => To.Gradient;

    /// <summary>The scale given at the latest restart.</summary>
    public ReadOnlySpan<double> Scale { get; }

    internal Point From { get; }

    internal Point To { get; }

    /// <summary>The direction being replaced, in a form that another thread can hold.</summary>
    internal ArraySegment<double> Direction { get; }
}
