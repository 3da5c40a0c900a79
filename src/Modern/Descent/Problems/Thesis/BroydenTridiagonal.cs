using System.Runtime.CompilerServices;
using Descent.Numerics;
using static Descent.Numerics.Lanes;

namespace Descent.Problems.Thesis;

/// <summary>f = Σ rᵢ², rᵢ = (3 - 2xᵢ) xᵢ - xᵢ₋₁ - 2xᵢ₊₁ + 1, with x₀ = xₙ₊₁ = 0</summary>
internal sealed class BroydenTridiagonal : ThesisFunction
{
    public override double Evaluate(ReadOnlySpan<double> x, Span<double> gradient) =>
        AreWide ? Evaluate<WideLanes<double>>(x, gradient) : Evaluate<QuarterLanes<double>>(x, gradient);

    public override void HessianDiagonal(ReadOnlySpan<double> x, Span<double> diagonal)
    {
        for (int i = 0; i < x.Length; i++)
        {
            double slope = 3 - 4 * x[i];
            diagonal[i] = 2 * slope * slope - 8 * Residual(x, i) + (i > 0 ? 8 : 0) + (i + 1 < x.Length ? 2 : 0);
        }
    }

    public override int CountResiduals(int size) => size;

    protected override void WriteResiduals(ReadOnlySpan<double> x, Span<double> r)
    {
        for (int i = 0; i < x.Length; i++)
        {
            r[i] = Residual(x, i);
        }
    }

    protected override void WriteJacobian(ReadOnlySpan<double> x, JacobianMatrix jacobian)
    {
        for (int i = 0; i < x.Length; i++)
        {
            jacobian[i, i] = 3 - 4 * x[i];
        }

        for (int i = 1; i < x.Length; i++)
        {
            jacobian[i, i - 1] = -1;
            jacobian[i - 1, i] = -2;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Residual(ReadOnlySpan<double> x, int i)
    {
        if (i < 0 || i >= x.Length)
        {
            return 0;
        }

        double before = i > 0 ? x[i - 1] : 0;
        double after = i + 1 < x.Length ? x[i + 1] : 0;
        return (3 - 2 * x[i]) * x[i] - before - 2 * after + 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes LaneResiduals<TLanes>(TLanes before, TLanes here, TLanes after)
        where TLanes : struct, ILanes<TLanes, double> =>
        (3 - 2 * here) * here - before - 2 * after + 1;

    /// <summary>Writes one component of the gradient, and returns the square of its residual.</summary>
    [MethodImpl(Hot)]
    private static double Component(ReadOnlySpan<double> x, Span<double> gradient, int i)
    {
        double residual = Residual(x, i);
        gradient[i] = residual * (6 - 8 * x[i]) - 4 * Residual(x, i - 1) - 2 * Residual(x, i + 1);
        return residual * residual;
    }

    [MethodImpl(Hot)]
    private static double Evaluate<TLanes>(ReadOnlySpan<double> x, Span<double> gradient)
        where TLanes : struct, ILanes<TLanes, double>
    {
        gradient = gradient[..x.Length];
        double value = 0;
        int i = 0;
        for (; i < Math.Min(2, x.Length); i++)
        {
            value += Component(x, gradient, i);
        }

        LaneSums sums = default;
        for (int end = i + Truncated(x.Length - 2 - i); i < end; i += TLanes.Count)
        {
            TLanes before = TLanes.Load(x, i - 1);
            TLanes here = TLanes.Load(x, i);
            TLanes after = TLanes.Load(x, i + 1);
            TLanes residuals = LaneResiduals(before, here, after);
            TLanes neighbours = 4 * LaneResiduals(TLanes.Load(x, i - 2), before, here)
                + 2 * LaneResiduals(here, after, TLanes.Load(x, i + 2));
            sums.Add(residuals * residuals);
            (residuals * (6 - 8 * here) - neighbours).Store(gradient, i);
        }

        for (; i < x.Length; i++)
        {
            value += Component(x, gradient, i);
        }

        return value + sums.Total<TLanes>();
    }
}
