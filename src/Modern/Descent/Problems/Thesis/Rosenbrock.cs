using System.Runtime.CompilerServices;
using Descent.Numerics;
using static Descent.Numerics.Lanes;

namespace Descent.Problems.Thesis;

/// <summary>f = Σ (1 - xᵢ)² + 100 (xᵢ₊₁ - xᵢ²)², i = 1..n-1</summary>
internal sealed class Rosenbrock : ThesisFunction, IKnownTerms
{
    public override double Evaluate(ReadOnlySpan<double> x, Span<double> gradient) =>
        AreWide ? Evaluate<WideLanes<double>>(x, gradient) : Evaluate<QuarterLanes<double>>(x, gradient);

    public override void HessianDiagonal(ReadOnlySpan<double> x, Span<double> diagonal)
    {
        for (int i = 0; i < x.Length; i++)
        {
            diagonal[i] = (i > 0 ? 200 : 0) + (i + 1 < x.Length ? 2 + 1200 * x[i] * x[i] - 400 * x[i + 1] : 0);
        }
    }

    public int CountTerms(int size) => 2 * (size - 1);

    // The terms come in pairs whose true weights are 100 and 1.
    public void Terms(ReadOnlySpan<double> x, Span<double> terms)
    {
        for (int i = 0; i + 1 < x.Length; i++)
        {
            double gap = 1 - x[i];
            double valley = x[i + 1] - x[i] * x[i];
            terms[2 * i] = valley * valley;
            terms[2 * i + 1] = gap * gap;
        }
    }

    public void WeightedGradient(ReadOnlySpan<double> x, ReadOnlySpan<double> weights, Span<double> gradient)
    {
        gradient[0] = 0;
        for (int i = 0; i + 1 < x.Length; i++)
        {
            gradient[i + 1] = 2 * weights[2 * i] * (x[i + 1] - x[i] * x[i]);
            gradient[i] -= 2 * x[i] * gradient[i + 1] + 2 * weights[2 * i + 1] * (1 - x[i]);
        }
    }

    public override int CountResiduals(int size) => CountTerms(size);

    protected override void WriteResiduals(ReadOnlySpan<double> x, Span<double> r)
    {
        for (int i = 0; i + 1 < x.Length; i++)
        {
            r[2 * i] = 10 * (x[i + 1] - x[i] * x[i]);
            r[2 * i + 1] = 1 - x[i];
        }
    }

    protected override void WriteJacobian(ReadOnlySpan<double> x, JacobianMatrix jacobian)
    {
        for (int i = 0; i + 1 < x.Length; i++)
        {
            jacobian[2 * i, i] = -20 * x[i];
            jacobian[2 * i, i + 1] = 10;
            jacobian[2 * i + 1, i] = -1;
        }
    }

    /// <summary>Writes one component of the gradient, and returns the terms that begin at its variable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Component(ReadOnlySpan<double> x, Span<double> gradient, int i)
    {
        bool isLast = i + 1 == x.Length;
        double gap = isLast ? 0 : 1 - x[i];
        double valley = isLast ? 0 : x[i + 1] - x[i] * x[i];
        gradient[i] = (i > 0 ? 200 * (x[i] - x[i - 1] * x[i - 1]) : 0) - 2 * gap - 400 * x[i] * valley;
        return gap * gap + 100 * valley * valley;
    }

    [MethodImpl(Hot)]
    private static double Evaluate<TLanes>(ReadOnlySpan<double> x, Span<double> gradient)
        where TLanes : struct, ILanes<TLanes, double>
    {
        gradient = gradient[..x.Length];
        double value = Component(x, gradient, 0);
        LaneSums sums = default;
        int i = 1;
        for (int end = i + Truncated(x.Length - 1 - i); i < end; i += TLanes.Count)
        {
            TLanes before = TLanes.Load(x, i - 1);
            TLanes here = TLanes.Load(x, i);
            TLanes gap = 1 - here;
            TLanes valley = TLanes.Load(x, i + 1) - here * here;
            sums.Add(gap * gap + 100 * valley * valley);
            (200 * (here - before * before) - 2 * gap - 400 * here * valley).Store(gradient, i);
        }

        for (; i < x.Length; i++)
        {
            value += Component(x, gradient, i);
        }

        return value + sums.Total<TLanes>();
    }
}
