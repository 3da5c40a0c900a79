using System.Runtime.CompilerServices;
using Descent.Numerics;

namespace Descent.Engine;

/// <summary>
/// The lowest point offered so far; of equal ones, that with the smallest gradient. In a descent nearly every trial is
/// the lowest, and a copy of each would cost a pass over memory, so a trial can stay in the buffer that it came in.
/// </summary>
internal sealed class BestPoint
{
    private readonly ArraySegment<double> x;
    private Point? lender;
    private Point? holder;
    private bool offered;

    public BestPoint(ReadOnlySpan<double> start, Workspace workspace)
    {
        x = workspace.Borrow(start.Length);
        start.CopyTo(x);
    }

    public ReadOnlySpan<double> X => holder?.X ?? x;

    public double Value { get; private set; } = double.NaN;

    /// <summary>NaN where only the value was evaluated.</summary>
    public double GradientNorm { get; private set; } = double.NaN;

    public Estimate Estimate => new(X, Value, GradientNorm);

    /// <summary>
    /// Lets an offer of this point's x be kept without a copy. The caller must call this or <see cref="Reclaim"/>
    /// before each later change of that x.
    /// </summary>
    public void Lend(Point point)
    {
        Reclaim(point);
        lender = point;
    }

    /// <summary>Ends the loan of a point whose x is about to change.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Reclaim(Point point)
    {
        if (holder == point)
        {
            point.X.CopyTo(x);
            holder = null;
        }

        if (lender == point)
        {
            lender = null;
        }
    }

    /// <summary>The first offer is kept even if it is not finite, so that a result can show what went wrong.</summary>
    public void Offer(ReadOnlySpan<double> point, double value, double gradientNorm)
    {
        bool isLower = value < Value || !double.IsFinite(Value);
        bool isFlatter = gradientNorm < GradientNorm || (double.IsNaN(GradientNorm) && !double.IsNaN(gradientNorm));
        bool isBetter = double.IsFinite(value) && (isLower || (value == Value && isFlatter));
        if (isBetter || !offered)
        {
            holder = lender is not null && point == lender.X.View() ? lender : null;
            if (holder is null)
            {
                point.CopyTo(x.View());
            }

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
