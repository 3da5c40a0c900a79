using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Descent.Numerics;
using static Descent.Numerics.Lanes;

namespace Descent.Problems.Thesis;

/// <summary>f = Σ rᵢ², rᵢ = Σⱼ (1 - cos xⱼ) + i (1 - cos xᵢ) - sin xᵢ</summary>
internal sealed class Trigonometric(int size) : ThesisFunction
{
    private readonly double[] sines = new double[Padded(size)];
    private readonly double[] versines = new double[Padded(size)];
    private readonly double[] residuals = new double[Padded(size)];

    [MethodImpl(Hot)]
    public override double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        double total = ComputeResiduals(x);
        Vector512<double> squares = default;
        for (int i = 0; i < size; i += Width)
        {
            Vector512<double> sine = Load(sines, i);
            Vector512<double> ownSlope = Indices(i) * sine + Load(versines, i) - Vector512<double>.One;
            Vector512<double> residual = Load(residuals, i);
            squares += residual * residual;

            // The gradient takes the place of the residuals, which have room for a whole vector at the end.
            Store(2 * (total * sine + residual * ownSlope), residuals, i);
        }

        residuals.AsSpan(0, size).CopyTo(gradient);
        return Vector512.Sum(squares);
    }

    public override void HessianDiagonal(ReadOnlySpan<double> x, Span<double> diagonal)
    {
        double total = ComputeResiduals(x);
        for (int i = 0; i < size; i++)
        {
            double sine = sines[i];
            double cosine = 1 - versines[i];
            double slope = (i + 2) * sine - cosine;
            double slopeSquares = (size - 1) * sine * sine + slope * slope;
            diagonal[i] = 2 * (slopeSquares + total * cosine + residuals[i] * ((i + 1) * cosine + sine));
        }
    }

    public override int CountResiduals(int size) => size;

    protected override void WriteResiduals(ReadOnlySpan<double> x, Span<double> r)
    {
        ComputeResiduals(x);
        residuals.AsSpan(0, size).CopyTo(r);
    }

    protected override void WriteJacobian(ReadOnlySpan<double> x, JacobianMatrix jacobian)
    {
        for (int j = 0; j < x.Length; j++)
        {
            for (int i = 0; i < x.Length; i++)
            {
                jacobian[i, j] = sines[j];
            }

            jacobian[j, j] += (j + 1) * sines[j] + versines[j] - 1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Indices(int first) => Vector512.Create((double)first) + Load(Ordinals, 0);

    /// <summary>Fills the sines, the versines 1 - cos xᵢ and the residuals. Returns Σ rᵢ.</summary>
    [MethodImpl(Hot)]
    private double ComputeResiduals(ReadOnlySpan<double> x)
    {
        x = x[..size];
        Vector512<double> sums = default;
        for (int i = 0; i < size; i += Width)
        {
            // Half angles give 1 - cos x without cancellation, which near x = 0 would cost half the digits.
            (Vector512<double> sine, Vector512<double> cosine) = LaneFunctions.SinCos(0.5 * LoadPadded(x, i));
            Store(2 * sine * cosine, sines, i);
            Store(2 * sine * sine, versines, i);
            sums += Load(versines, i);
        }

        Vector512<double> shared = Vector512.Create(Vector512.Sum(sums));
        Vector512<double> totals = default;
        for (int i = 0; i < size; i += Width)
        {
            Vector512<double> inRange = Vector512.LessThanOrEqual(Indices(i), Vector512.Create((double)size));
            Vector512<double> residual = inRange & (shared + Indices(i) * Load(versines, i) - Load(sines, i));
            Store(residual, residuals, i);
            totals += residual;
        }

        return Vector512.Sum(totals);
    }
}
