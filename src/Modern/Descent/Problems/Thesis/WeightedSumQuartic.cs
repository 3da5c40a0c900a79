using System.Runtime.CompilerServices;
using Descent.Numerics;
using static Descent.Numerics.Lanes;

namespace Descent.Problems.Thesis;

/// <summary>
/// f = Σ (xᵢ - centre)² + S² + S⁴, S = weight · Σ i (xᵢ - centre).
/// The variably dimensioned function and Zakharov's both have this form.
/// </summary>
internal sealed class WeightedSumQuartic(double centre, double weight) : ThesisFunction
{
    public override double Evaluate(ReadOnlySpan<double> x, Span<double> gradient) =>
        AreWide ? Evaluate<WideLanes<double>>(x, gradient) : Evaluate<NarrowLanes<double>>(x, gradient);

    public override void HessianDiagonal(ReadOnlySpan<double> x, Span<double> diagonal)
    {
        double sum = Sums<WideLanes<double>>(x).Weighted;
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

        double sum = Sums<WideLanes<double>>(x).Weighted;
        r[x.Length] = sum;
        r[x.Length + 1] = sum * sum;
    }

    protected override void WriteJacobian(ReadOnlySpan<double> x, JacobianMatrix jacobian)
    {
        double sum = Sums<WideLanes<double>>(x).Weighted;
        for (int j = 0; j < x.Length; j++)
        {
            jacobian[j, j] = 1;
            jacobian[x.Length, j] = weight * (j + 1);
            jacobian[x.Length + 1, j] = 2 * sum * weight * (j + 1);
        }
    }

    [MethodImpl(Hot)]
    private (double Squares, double Weighted) Sums<TLanes>(ReadOnlySpan<double> x)
        where TLanes : struct, ILanes<TLanes, double>
    {
        TLanes squareLanes = 0;
        TLanes sumLanes = 0;
        TLanes indices = TLanes.Load(Ordinals, 0);
        int i = 0;
        for (; i <= x.Length - Width; i += Width, indices += Width)
        {
            TLanes offsets = TLanes.Load(x, i) - centre;
            squareLanes += offsets * offsets;
            sumLanes += offsets * indices;
        }

        double squares = Sum(squareLanes);
        double sum = Sum(sumLanes);
        for (; i < x.Length; i++)
        {
            squares += (x[i] - centre) * (x[i] - centre);
            sum += (x[i] - centre) * (i + 1);
        }

        return (squares, weight * sum);
    }

    [MethodImpl(Hot)]
    private double Evaluate<TLanes>(ReadOnlySpan<double> x, Span<double> gradient)
        where TLanes : struct, ILanes<TLanes, double>
    {
        gradient = gradient[..x.Length];
        (double squares, double sum) = Sums<TLanes>(x);
        double pull = weight * (2 * sum + 4 * sum * sum * sum);
        TLanes indices = TLanes.Load(Ordinals, 0);
        int i = 0;
        for (; i <= x.Length - Width; i += Width, indices += Width)
        {
            TLanes offsets = TLanes.Load(x, i) - centre;
            (2 * offsets + pull * indices).Store(gradient, i);
        }

        for (; i < x.Length; i++)
        {
            gradient[i] = 2 * (x[i] - centre) + pull * (i + 1);
        }

        return squares + sum * sum * (1 + sum * sum);
    }
}
