namespace Descent.Engine;

/// <summary>Buffers for a point and what is known there.</summary>
internal sealed class Point
{
    public Point(Run run)
    {
        X = run.Workspace.Borrow(run.Size);
        ObjectiveGradient = Gradient = run.Workspace.Borrow(run.Size);

        // An objective may leave the derivatives that are always zero unwritten.
        Gradient.AsSpan().Clear();
    }

    public ArraySegment<double> X { get; }

    /// <summary>The gradient that <see cref="Run.Evaluate"/> writes, projected onto the bounds.</summary>
    public ArraySegment<double> ObjectiveGradient { get; }

    /// <summary>The gradient that steers the method: the same buffer, unless a <see cref="Region"/> keeps its own.</summary>
    public ArraySegment<double> Gradient { get; init; }

    public double Value { get; set; } = double.NaN;

    public double GradientNorm { get; set; } = double.NaN;

    public bool IsFinite => double.IsFinite(Value) && double.IsFinite(GradientNorm);
}
