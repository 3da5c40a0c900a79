using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Descent.Numerics.Lanes;

namespace Descent.Problems.Thesis;

/// <summary>f = (x₁ - 1)² + Σ i (2xᵢ² - xᵢ₋₁)², i = 2..n</summary>
internal sealed class DixonPrice : IObjective, IHessianDiagonal
{
    [MethodImpl(Hot)]
    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        gradient = gradient[..x.Length];
        double value = (x[0] - 1) * (x[0] - 1);
        gradient[0] = 2 * (x[0] - 1) - 4 * Residual(x, 1);
        Vector512<double> sums = default, weights = Vector512.CreateSequence(2.0, 1);
        int i = 1;
        for (; i + Width < x.Length; i += Width, weights += Vector512.Create((double)Width))
        {
            Vector512<double> here = Load(x, i), next = Load(x, i + 1), residuals = 2 * here * here - Load(x, i - 1);
            sums += weights * residuals * residuals;
            Store(8 * weights * residuals * here - 2 * (weights + Vector512<double>.One) * (2 * next * next - here), gradient, i);
        }

        for (; i < x.Length; i++)
        {
            double weight = i + 1, residual = Residual(x, i);
            value += weight * residual * residual;
            gradient[i] = 8 * weight * residual * x[i] - 2 * (weight + 1) * Residual(x, i + 1);
        }

        return value + Vector512.Sum(sums);
    }

    public void HessianDiagonal(ReadOnlySpan<double> x, Span<double> diagonal)
    {
        for (int i = 0; i < x.Length; i++)
        {
            diagonal[i] = (i == 0 ? 2 : (i + 1.0) * (32 * x[i] * x[i] + 8 * Residual(x, i))) + (i + 1 < x.Length ? 2.0 * (i + 2) : 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Residual(ReadOnlySpan<double> x, int i) => i < x.Length ? 2 * x[i] * x[i] - x[i - 1] : 0;
}
