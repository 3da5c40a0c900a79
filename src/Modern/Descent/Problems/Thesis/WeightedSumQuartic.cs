using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Descent.Numerics.Lanes;

namespace Descent.Problems.Thesis;

/// <summary>
/// f = Σ (xᵢ - centre)² + S² + S⁴, S = weight · Σ i (xᵢ - centre).
/// The variably dimensioned function and Zakharov's both have this form.
/// </summary>
internal sealed class WeightedSumQuartic(double centre, double weight) : ThesisFunction
{
    [MethodImpl(Hot)]
    public override double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        gradient = gradient[..x.Length];
        (double squares, double sum) = Sums(x);
        double pull = weight * (2 * sum + 4 * sum * sum * sum);
        int i = 0;
        for (; i <= x.Length - Width; i += Width)
        {
            Vector512<double> offsets = Load(x, i) - Vector512.Create(centre);
            Store(2 * offsets + pull * Vector512.CreateSequence(i + 1.0, 1), gradient, i);
        }

        for (; i < x.Length; i++)
        {
            gradient[i] = 2 * (x[i] - centre) + pull * (i + 1);
        }

        return squares + sum * sum * (1 + sum * sum);
    }

    public override void HessianDiagonal(ReadOnlySpan<double> x, Span<double> diagonal)
    {
        double sum = Sums(x).Weighted;
        double stiffness = weight * weight * (2 + 12 * sum * sum);
        for (int i = 0; i < x.Length; i++)
        {
            diagonal[i] = 2 + stiffness * (i + 1) * (i + 1);
        }
    }

    public override int CountResiduals(int size) => size + 2;

    protected override void WriteResiduals(ReadOnlySpan<double> x, Span<double> r)
    {
        for (int i = 0; i < x.Length; i++)
        {
            r[i] = x[i] - centre;
        }

        double sum = Sums(x).Weighted;
        r[x.Length] = sum;
        r[x.Length + 1] = sum * sum;
    }

    protected override void WriteJacobian(ReadOnlySpan<double> x, JacobianMatrix jacobian)
    {
        double sum = Sums(x).Weighted;
        for (int j = 0; j < x.Length; j++)
        {
            jacobian[j, j] = 1;
            jacobian[x.Length, j] = weight * (j + 1);
            jacobian[x.Length + 1, j] = 2 * sum * weight * (j + 1);
        }
    }

    [MethodImpl(Hot)]
    private (double Squares, double Weighted) Sums(ReadOnlySpan<double> x)
    {
        Vector512<double> squareLanes = default;
        Vector512<double> sumLanes = default;
        int i = 0;
        for (; i <= x.Length - Width; i += Width)
        {
            Vector512<double> offsets = Load(x, i) - Vector512.Create(centre);
            squareLanes += offsets * offsets;
            sumLanes += offsets * Vector512.CreateSequence(i + 1.0, 1);
        }

        double squares = Vector512.Sum(squareLanes);
        double sum = Vector512.Sum(sumLanes);
        for (; i < x.Length; i++)
        {
            squares += (x[i] - centre) * (x[i] - centre);
            sum += (x[i] - centre) * (i + 1);
        }

        return (squares, weight * sum);
    }
}
