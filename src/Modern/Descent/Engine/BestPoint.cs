using Descent.Numerics;

namespace Descent.Engine;

/// <summary>The lowest point offered so far; of equal ones, the flattest.</summary>
internal sealed class BestPoint
{
    private readonly ArraySegment<double> x;
    private bool offered;

    public BestPoint(ReadOnlySpan<double> start, Workspace workspace)
    {
        x = workspace.Borrow(start.Length);
        start.CopyTo(x);
    }

    public ReadOnlySpan<double> X => x;

    public double Value { get; private set; } = double.NaN;

    public double GradientNorm { get; private set; } = double.NaN;

    public Estimate Estimate => new(X, Value, GradientNorm);

    /// <summary>The first offer is kept even if it is not finite, so that a result can show what went wrong.</summary>
    public void Offer(ReadOnlySpan<double> point, double value, double gradientNorm)
    {
        bool better = value < Value
            || !double.IsFinite(Value)
            || (value == Value && (gradientNorm < GradientNorm || double.IsNaN(GradientNorm)));
        if (!offered || (better && double.IsFinite(value)))
        {
            point.CopyTo(x);
            (Value, GradientNorm, offered) = (value, gradientNorm, true);
        }
    }
}
