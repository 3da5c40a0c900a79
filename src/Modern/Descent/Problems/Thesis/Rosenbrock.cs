using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Descent.Numerics.Lanes;

namespace Descent.Problems.Thesis;

/// <summary>f = Σ (1 - xᵢ)² + 100 (xᵢ₊₁ - xᵢ²)², i = 1..n-1</summary>
internal sealed class Rosenbrock : IObjective, IHessianDiagonal
{
    [MethodImpl(Hot)]
    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        gradient = gradient[..x.Length];
        double value = Component(x, gradient, 0);
        Vector512<double> sums = default;
        int i = 1;
        for (; i + Width < x.Length; i += Width)
        {
            Vector512<double> before = Load(x, i - 1), here = Load(x, i);
            Vector512<double> gap = Vector512<double>.One - here, valley = Load(x, i + 1) - here * here;
            sums += gap * gap + 100 * valley * valley;
            Store(200 * (here - before * before) - 2 * gap - 400 * here * valley, gradient, i);
        }

        for (; i < x.Length; i++)
        {
            value += Component(x, gradient, i);
        }

        return value + Vector512.Sum(sums);
    }

    public void HessianDiagonal(ReadOnlySpan<double> x, Span<double> diagonal)
    {
        for (int i = 0; i < x.Length; i++)
        {
            diagonal[i] = (i > 0 ? 200 : 0) + (i + 1 < x.Length ? 2 + 1200 * x[i] * x[i] - 400 * x[i + 1] : 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Component(ReadOnlySpan<double> x, Span<double> gradient, int i)
    {
        (double gap, double valley) = i + 1 < x.Length ? (1 - x[i], x[i + 1] - x[i] * x[i]) : (0, 0);
        gradient[i] = (i > 0 ? 200 * (x[i] - x[i - 1] * x[i - 1]) : 0) - 2 * gap - 400 * x[i] * valley;
        return gap * gap + 100 * valley * valley;
    }
}
