using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Descent.Numerics.Lanes;

namespace Descent.Problems.Thesis;

/// <summary>f = Σ rᵢ², rᵢ = (3 - 2xᵢ) xᵢ - xᵢ₋₁ - 2xᵢ₊₁ + 1, with x₀ = xₙ₊₁ = 0</summary>
internal sealed class BroydenTridiagonal : IObjective, IHessianDiagonal
{
    [MethodImpl(Hot)]
    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        gradient = gradient[..x.Length];
        double value = 0;
        Vector512<double> sums = default;
        for (int i = 0; i < x.Length;)
        {
            if (i >= 2 && i + Width + 2 <= x.Length)
            {
                Vector512<double> residuals = Residuals(x, i), slopes = Vector512.Create(6.0) - 8 * Load(x, i);
                sums += residuals * residuals;
                Store(residuals * slopes - 4 * Residuals(x, i - 1) - 2 * Residuals(x, i + 1), gradient, i);
                i += Width;
            }
            else
            {
                double residual = Residual(x, i);
                value += residual * residual;
                gradient[i] = residual * (6 - 8 * x[i]) - 4 * Residual(x, i - 1) - 2 * Residual(x, i + 1);
                i++;
            }
        }

        return value + Vector512.Sum(sums);
    }

    public void HessianDiagonal(ReadOnlySpan<double> x, Span<double> diagonal)
    {
        for (int i = 0; i < x.Length; i++)
        {
            double slope = 3 - 4 * x[i];
            diagonal[i] = 2 * slope * slope - 8 * Residual(x, i) + (i > 0 ? 8 : 0) + (i + 1 < x.Length ? 2 : 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Residual(ReadOnlySpan<double> x, int i) => i < 0 || i >= x.Length
        ? 0
        : (3 - 2 * x[i]) * x[i] - (i > 0 ? x[i - 1] : 0) - 2 * (i + 1 < x.Length ? x[i + 1] : 0) + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Residuals(ReadOnlySpan<double> x, int i) =>
        (Vector512.Create(3.0) - 2 * Load(x, i)) * Load(x, i) - Load(x, i - 1) - 2 * Load(x, i + 1) + Vector512<double>.One;
}
