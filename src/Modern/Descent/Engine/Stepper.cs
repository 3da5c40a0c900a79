namespace Descent.Engine;

/// <summary>The state of one method in one run. Values have the sign that is minimised.</summary>
internal abstract class Stepper
{
    /// <summary>What the observer is shown.</summary>
    public abstract Estimate Current { get; }

    public virtual Interval? Interval => null;

    public virtual double[]? Weights => null;

    /// <summary>Evaluates the start. Returns a reason if the run cannot go on from there.</summary>
    public abstract Stop? Begin();

    /// <summary>Asked before every step, the first included.</summary>
    public abstract Stop? Test();

    /// <summary>Makes one iteration, or returns why it could not.</summary>
    public abstract Stop? Step();

    /// <summary>A last look at the reason, which may evaluate. Not asked when an evaluation met a limit.</summary>
    public virtual Stop Review(Stop stop) => stop;

    /// <summary>The point to return. It may not evaluate, and may be asked in the middle of a step.</summary>
    public abstract Estimate Conclude(StopReason reason);
}

internal readonly ref struct Estimate(ReadOnlySpan<double> x, double value, double gradientNorm)
{
    public ReadOnlySpan<double> X { get; } = x;

    public double Value { get; } = value;

    public double GradientNorm { get; } = gradientNorm;
}
