using System.Runtime.CompilerServices;
using Descent.Numerics;
using static Descent.Numerics.Lanes;

namespace Descent.Problems.Thesis;

/// <summary>f = (x₁ - 1)² + Σ i (2xᵢ² - xᵢ₋₁)², i = 2..n</summary>
internal sealed class DixonPrice : ThesisFunction
{
    public override double Evaluate(ReadOnlySpan<double> x, Span<double> gradient) =>
        AreWide ? Evaluate<WideLanes<double>>(x, gradient) : Evaluate<QuarterLanes<double>>(x, gradient);

    public override void HessianDiagonal(ReadOnlySpan<double> x, Span<double> diagonal)
    {
        for (int i = 0; i < x.Length; i++)
        {
            double fromOwnTerm = i == 0 ? 2 : (i + 1.0) * (32 * x[i] * x[i] + 8 * Residual(x, i));
            double fromNextTerm = i + 1 < x.Length ? 2.0 * (i + 2) : 0;
            diagonal[i] = fromOwnTerm + fromNextTerm;
        }
    }

    public override int CountResiduals(int size) => size;

    protected override void WriteResiduals(ReadOnlySpan<double> x, Span<double> r)
    {
        r[0] = x[0] - 1;
        for (int i = 1; i < x.Length; i++)
        {
            r[i] = Math.Sqrt(i + 1) * Residual(x, i);
        }
    }

    protected override void WriteJacobian(ReadOnlySpan<double> x, JacobianMatrix jacobian)
    {
        jacobian[0, 0] = 1;
        for (int i = 1; i < x.Length; i++)
        {
            jacobian[i, i - 1] = -Math.Sqrt(i + 1);
            jacobian[i, i] = 4 * Math.Sqrt(i + 1) * x[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Residual(ReadOnlySpan<double> x, int i) => i < x.Length ? 2 * x[i] * x[i] - x[i - 1] : 0;

    [MethodImpl(Hot)]
    private static double Evaluate<TLanes>(ReadOnlySpan<double> x, Span<double> gradient)
        where TLanes : struct, ILanes<TLanes, double>
    {
        gradient = gradient[..x.Length];
        double value = (x[0] - 1) * (x[0] - 1);
        gradient[0] = 2 * (x[0] - 1) - 4 * Residual(x, 1);
        LaneSums sums = default;
        TLanes weights = 1 + TLanes.Load(Ordinals, 0);
        int i = 1;
        for (int end = i + Truncated(x.Length - 1 - i); i < end; i += TLanes.Count, weights += TLanes.Count)
        {
            TLanes here = TLanes.Load(x, i);
            TLanes next = TLanes.Load(x, i + 1);
            TLanes residuals = 2 * here * here - TLanes.Load(x, i - 1);
            sums.Add(weights * residuals * residuals);
            TLanes fromNext = 2 * (weights + 1) * (2 * next * next - here);
            (8 * weights * residuals * here - fromNext).Store(gradient, i);
        }

        for (; i < x.Length; i++)
        {
            double weight = i + 1;
            double residual = Residual(x, i);
            value += weight * residual * residual;
            gradient[i] = 8 * weight * residual * x[i] - 2 * (weight + 1) * Residual(x, i + 1);
        }

        return value + sums.Total<TLanes>();
    }
}
