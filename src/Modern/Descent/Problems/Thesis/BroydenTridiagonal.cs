using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Descent.Numerics.Lanes;

namespace Descent.Problems.Thesis;

/// <summary>f = Σ rᵢ², rᵢ = (3 - 2xᵢ) xᵢ - xᵢ₋₁ - 2xᵢ₊₁ + 1, with x₀ = xₙ₊₁ = 0</summary>
internal sealed class BroydenTridiagonal : ThesisFunction
{
    [MethodImpl(Hot)]
    public override double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        gradient = gradient[..x.Length];
        double value = 0;
        int i = 0;
        for (; i < Math.Min(2, x.Length); i++)
        {
            value += Component(x, gradient, i);
        }

        Vector512<double> sums = default;
        for (; i + Width + 2 <= x.Length; i += Width)
        {
            Vector512<double> before = Load(x, i - 1);
            Vector512<double> here = Load(x, i);
            Vector512<double> after = Load(x, i + 1);
            Vector512<double> residuals = LaneResiduals(before, here, after);
            Vector512<double> neighbours =
                4 * LaneResiduals(Load(x, i - 2), before, here) + 2 * LaneResiduals(here, after, Load(x, i + 2));
            sums += residuals * residuals;
            Store(residuals * (Vector512.Create(6.0) - 8 * here) - neighbours, gradient, i);
        }

        for (; i < x.Length; i++)
        {
            value += Component(x, gradient, i);
        }

        return value + Vector512.Sum(sums);
    }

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
    private static Vector512<double> LaneResiduals(
        Vector512<double> before, Vector512<double> here, Vector512<double> after) =>
        (Vector512.Create(3.0) - 2 * here) * here - before - 2 * after + Vector512<double>.One;

    /// <summary>Writes one component of the gradient, and returns the square of its residual.</summary>
    [MethodImpl(Hot)]
    private static double Component(ReadOnlySpan<double> x, Span<double> gradient, int i)
    {
        double residual = Residual(x, i);
        gradient[i] = residual * (6 - 8 * x[i]) - 4 * Residual(x, i - 1) - 2 * Residual(x, i + 1);
        return residual * residual;
    }
}
