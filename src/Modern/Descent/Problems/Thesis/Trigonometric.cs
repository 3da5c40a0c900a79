using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Descent.Numerics;

namespace Descent.Problems.Thesis;

/// <summary>f = Σ rᵢ², rᵢ = Σⱼ (1 - cos xⱼ) + i (1 - cos xᵢ) - sin xᵢ</summary>
internal sealed class Trigonometric(int size) : IObjective, IHessianDiagonal
{
    private readonly double[] sines = new double[size], versines = new double[size], residuals = new double[size];

    [MethodImpl(Lanes.Hot)]
    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        double total = ComputeResiduals(x);
        for (int i = 0; i < size; i++)
        {
            gradient[i] = 2 * (total * sines[i] + residuals[i] * OwnSlope(i));
        }

        return Vectors.Dot(residuals, residuals);
    }

    public void HessianDiagonal(ReadOnlySpan<double> x, Span<double> diagonal)
    {
        double total = ComputeResiduals(x);
        for (int i = 0; i < size; i++)
        {
            double cosine = 1 - versines[i], slope = sines[i] + OwnSlope(i);
            diagonal[i] = 2 * ((size - 1) * sines[i] * sines[i] + slope * slope + total * cosine + residuals[i] * ((i + 1) * cosine + sines[i]));
        }
    }

    // The derivative of i (1 - cos xᵢ) - sin xᵢ.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double OwnSlope(int i) => (i + 1) * sines[i] - (1 - versines[i]);

    /// <summary>Returns Σ rᵢ.</summary>
    [MethodImpl(Lanes.Hot)]
    private double ComputeResiduals(ReadOnlySpan<double> x)
    {
        // Half angles give 1 - cos x without cancellation, which near x = 0 would cost half the digits.
        Vectors.Scale(0.5, x, residuals);
        TensorPrimitives.SinCos<double>(residuals, sines, versines);
        double shared = 0, total = 0;
        for (int i = 0; i < size; i++)
        {
            (sines[i], versines[i]) = (2 * sines[i] * versines[i], 2 * sines[i] * sines[i]);
            shared += versines[i];
        }

        for (int i = 0; i < size; i++)
        {
            residuals[i] = shared + (i + 1) * versines[i] - sines[i];
            total += residuals[i];
        }

        return total;
    }
}
