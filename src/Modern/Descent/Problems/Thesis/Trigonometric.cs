using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Descent.Numerics;
using static Descent.Numerics.Lanes;

namespace Descent.Problems.Thesis;

/// <summary>f = Σ rᵢ², rᵢ = Σⱼ (1 - cos xⱼ) + i (1 - cos xᵢ) - sin xᵢ</summary>
internal sealed class Trigonometric(int size) : ThesisFunction
{
    private readonly ArraySegment<double> sines = Vectors.Allocate(Padded(size));
    private readonly ArraySegment<double> versines = Vectors.Allocate(Padded(size));
    private readonly ArraySegment<double> residuals = Vectors.Allocate(Padded(size));

    [MethodImpl(Hot)]
    public override double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        gradient = gradient[..size];
        var total = Vector512.Create(ComputeResiduals(x));
        ReadOnlySpan<double> allSines = sines;
        ReadOnlySpan<double> allVersines = versines;
        Span<double> allResiduals = residuals;
        Vector512<double> indices = Load(Ordinals, 0);
        Vector512<double> squares = default;
        for (int i = 0; i < allSines.Length; i += Width, indices += Vector512.Create((double)Width))
        {
            Vector512<double> sine = Load(allSines, i);
            Vector512<double> ownSlope = indices * sine + Load(allVersines, i) - Vector512<double>.One;
            Vector512<double> residual = Load(allResiduals, i);
            squares += residual * residual;

            // The gradient takes the place of the residuals, which have room for a whole vector at the end.
            Vector512<double> half = total * sine + residual * ownSlope;
            Store(half + half, allResiduals, i);
        }

        double value = Vector512.Sum(squares);
        allResiduals[..size].CopyTo(gradient);
        return value;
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

    /// <summary>Fills the sines, the versines 1 - cos xᵢ and the residuals. Returns Σ rᵢ.</summary>
    [MethodImpl(Hot)]
    private double ComputeResiduals(ReadOnlySpan<double> x)
    {
        Span<double> allSines = sines;
        Span<double> allVersines = versines;
        Span<double> allResiduals = residuals;

        // Half angles give 1 - cos x without cancellation, which near x = 0 would cost half the digits.
        Vectors.Scale(0.5, x[..size], allResiduals);
        allResiduals[size..].Clear();
        LaneFunctions.SinCos(allResiduals, allSines, allVersines);
        Vector512<double> sums = default;
        for (int i = 0; i < allSines.Length; i += Width)
        {
            Vector512<double> halfSine = Load(allSines, i);
            Vector512<double> versine = (halfSine + halfSine) * halfSine;
            Store((halfSine + halfSine) * Load(allVersines, i), allSines, i);
            Store(versine, allVersines, i);
            sums += versine;
        }

        var shared = Vector512.Create(Vector512.Sum(sums));
        var last = Vector512.Create((double)size);
        Vector512<double> indices = Load(Ordinals, 0);
        Vector512<double> totals = default;
        for (int i = 0; i < allSines.Length; i += Width, indices += Vector512.Create((double)Width))
        {
            Vector512<double> inRange = Vector512.LessThanOrEqual(indices, last);
            Vector512<double> residual = inRange & (shared + indices * Load(allVersines, i) - Load(allSines, i));
            Store(residual, allResiduals, i);
            totals += residual;
        }

        return Vector512.Sum(totals);
    }
}
