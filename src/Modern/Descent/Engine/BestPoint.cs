using Descent.Numerics;

namespace Descent.Engine;

/// <summary>The lowest point offered so far; of equal ones, that with the smallest gradient.</summary>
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

    /// <summary>NaN where only the value was evaluated.</summary>
    public double GradientNorm { get; private set; } = double.NaN;

    public Estimate Estimate => new(X, Value, GradientNorm);

    /// <summary>The first offer is kept even if it is not finite, so that a result can show what went wrong.</summary>
    public void Offer(ReadOnlySpan<double> point, double value, double gradientNorm)
    {
        bool isLower = value < Value || !double.IsFinite(Value);
        bool isFlatter = gradientNorm < GradientNorm || (double.IsNaN(GradientNorm) && !double.IsNaN(gradientNorm));
        bool isBetter = double.IsFinite(value) && (isLower || (value == Value && isFlatter));
        if (isBetter || !offered)
        {
            point.CopyTo(x);
            Value = value;
            GradientNorm = gradientNorm;
            offered = true;
        }
    }

    public void Offer(BestPoint other)
    {
        if (other.offered)
        {
            Offer(other.X, other.Value, other.GradientNorm);
        }
    }
}
