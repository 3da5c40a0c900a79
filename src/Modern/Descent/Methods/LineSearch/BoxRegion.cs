using Descent.Engine;

namespace Descent.LineSearches;

/// <summary>
/// A box. The path of a search bends along each bound that it meets, so one step can settle many variables: the
/// projected search of D. Bertsekas, "Projected Newton methods", SIAM J. Control Optim. 20, 1982.
/// </summary>
internal sealed class BoxRegion(Bounds bounds) : Region
{
    public override bool Restricts => true;

    public override void Restrict(Point point, Span<double> direction)
    {
        ReadOnlySpan<double> x = point.X;
        ReadOnlySpan<double> gradient = point.Gradient;
        for (int i = 0; i < x.Length; i++)
        {
            if (IsHeld(i, x[i], gradient[i]) || bounds.Blocks(i, x[i], direction[i]))
            {
                direction[i] = 0;
            }
        }
    }

    public override void Place(
        ReadOnlySpan<double> origin,
        double step,
        ReadOnlySpan<double> direction,
        Span<double> x)
    {
        base.Place(origin, step, direction, x);
        bounds.Project(x);
    }

    public override double Slope(Point origin, Point point, ReadOnlySpan<double> direction)
    {
        ReadOnlySpan<double> x = point.X;
        ReadOnlySpan<double> gradient = point.Gradient;
        double slope = 0;
        bool bent = false;
        for (int i = 0; i < x.Length; i++)
        {
            bool blocked = bounds.Blocks(i, x[i], direction[i]);
            slope += blocked ? 0 : gradient[i] * direction[i];
            bent |= blocked;
        }

        // The lowest point of a bent path may be the bend, where no slope is small; a lower point past it will do.
        return bent && slope > 0 && point.Value < origin.Value ? 0 : slope;
    }

    public override void HideBlocked(Point previous, Point current)
    {
        ReadOnlySpan<double> x = current.X;
        ReadOnlySpan<double> gradient = current.Gradient;
        Span<double> previousX = previous.X;
        Span<double> previousGradient = previous.Gradient;
        for (int i = 0; i < x.Length; i++)
        {
            if (IsHeld(i, x[i], gradient[i]))
            {
                previousX[i] = x[i];
                previousGradient[i] = 0;
            }
        }
    }

    private bool IsHeld(int i, double value, double projectedGradient) =>
        projectedGradient == 0 && (value <= bounds.Lower(i) || value >= bounds.Upper(i));
}
