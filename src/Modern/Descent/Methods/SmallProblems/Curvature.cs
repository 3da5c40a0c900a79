using Descent.Engine;
using Descent.Numerics;

namespace Descent.Methods.SmallProblems;

/// <summary>A source of the matrix in a quadratic model of f.</summary>
internal abstract class Curvature(Run run)
{
    protected Run Run => run;

    protected Point Probe { get; } = new(run);

    /// <summary>Writes the matrix at x, row after row. No probe leaves the bounds.</summary>
    public abstract void Estimate(ReadOnlySpan<double> x, ReadOnlySpan<double> magnitudes, Span<double> matrix);

    /// <summary>Evaluates with one variable moved, and returns how far the bounds let it move.</summary>
    protected double ProbeAt(ReadOnlySpan<double> x, int variable, double offset)
    {
        Span<double> moved = Probe.X;
        x.CopyTo(moved);
        moved[variable] = run.Bounds.Clamp(variable, x[variable] + offset);
        run.ValueAndGradient(moved, Probe.Gradient);
        return moved[variable] - x[variable];
    }

    /// <summary>A fixed variable, or a probe outside the domain, tells nothing.</summary>
    protected static double FiniteOrZero(double value) => double.IsFinite(value) ? value : 0;
}
