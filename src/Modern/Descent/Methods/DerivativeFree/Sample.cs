using Descent.Engine;

namespace Descent.Methods.DerivativeFree;

/// <summary>
/// A point, which is never changed, with its value in the sign that is minimised. What could not be measured counts as
/// infinitely high.
/// </summary>
internal sealed record Sample(double[] X, double Value)
{
    public bool IsFinite => double.IsFinite(Value);

    public Estimate Estimate => new(X, Value);

    /// <summary>The lowest of this sample and others; this one if they are equal.</summary>
    public Sample OrLower(params IEnumerable<Sample> others) => others.Prepend(this).MinBy(sample => sample.Value)!;
}
