namespace Descent.Engine;

/// <summary>How a run ended, for the strategy above it. The value has the sign that is minimised.</summary>
internal sealed record Outcome(Stop Stop, double[] X, double Value, double GradientNorm)
{
    public bool Converged => Stop.Reason == StopReason.Converged;

    public Estimate Estimate => new(X, Value, GradientNorm);
}
