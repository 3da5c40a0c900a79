using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Descent.Numerics.Lanes;

namespace Descent.Problems.Thesis;

/// <summary>
/// f = Σ (xᵢ - centre)² + S² + S⁴, S = weight · Σ i (xᵢ - centre). The variably dimensioned function and Zakharov's both have this form.
/// </summary>
internal sealed class WeightedSumQuartic(double centre, double weight) : IObjective, IHessianDiagonal
{
    [MethodImpl(Hot)]
    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        gradient = gradient[..x.Length];
        (double squares, double sum) = Sums(x);
        double pull = weight * (2 * sum + 4 * sum * sum * sum);
        int i = 0;
        for (; i <= x.Length - Width; i += Width)
        {
            Store(2 * (Load(x, i) - Vector512.Create(centre)) + pull * Vector512.CreateSequence(i + 1.0, 1), gradient, i);
        }

        for (; i < x.Length; i++)
        {
            gradient[i] = 2 * (x[i] - centre) + pull * (i + 1);
        }

        return squares + sum * sum * (1 + sum * sum);
    }

    public void HessianDiagonal(ReadOnlySpan<double> x, Span<double> diagonal)
    {
        double sum = Sums(x).Weighted, stiffness = weight * weight * (2 + 12 * sum * sum);
        for (int i = 0; i < x.Length; i++)
        {
            diagonal[i] = 2 + stiffness * (i + 1) * (i + 1);
        }
    }

    [MethodImpl(Hot)]
    private (double Squares, double Weighted) Sums(ReadOnlySpan<double> x)
    {
        Vector512<double> squareLanes = default, sumLanes = default;
        int i = 0;
        for (; i <= x.Length - Width; i += Width)
        {
            Vector512<double> offsets = Load(x, i) - Vector512.Create(centre);
            squareLanes += offsets * offsets;
            sumLanes += offsets * Vector512.CreateSequence(i + 1.0, 1);
        }

        double squares = Vector512.Sum(squareLanes), sum = Vector512.Sum(sumLanes);
        for (; i < x.Length; i++)
        {
            squares += (x[i] - centre) * (x[i] - centre);
            sum += (x[i] - centre) * (i + 1);
        }

        return (squares, weight * sum);
    }
}
