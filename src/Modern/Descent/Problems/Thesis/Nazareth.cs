using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Descent.Numerics;

namespace Descent.Problems.Thesis;

/// <summary>
/// f = Σ rᵢ², rᵢ = n + i - Σⱼ (aᵢⱼ sin xⱼ + bᵢⱼ cos xⱼ), aᵢⱼ = 5 (1 + i mod 5 + j mod 5), bᵢⱼ = (i + j) / 10.
/// Both coefficients split into a part in i and a part in j, so a few sums serve every residual.
/// </summary>
internal sealed class Nazareth(int size) : IObjective, IHessianDiagonal
{
    private readonly double[] sines = new double[size], cosines = new double[size];

    [MethodImpl(Lanes.Hot)]
    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        Moments moments = ResidualMoments(x);
        for (int j = 0; j < size; j++)
        {
            gradient[j] = 2 * (moments.WithB(j) * sines[j] - moments.WithA(j) * cosines[j]);
        }

        return moments.Squares;
    }

    public void HessianDiagonal(ReadOnlySpan<double> x, Span<double> diagonal)
    {
        Moments moments = ResidualMoments(x);
        double p = 0, q = 0, pp = 0, pq = 0, qq = 0;
        for (int i = 0; i < size; i++)
        {
            (p, q, pp, pq, qq) = (p + P(i), q + Q(i), pp + P(i) * P(i), pq + P(i) * Q(i), qq + Q(i) * Q(i));
        }

        for (int j = 0; j < size; j++)
        {
            // Σᵢ (∂rᵢ/∂xⱼ)², where -∂rᵢ/∂xⱼ = own + pᵢ cos xⱼ - qᵢ sin xⱼ.
            double sine = sines[j], cosine = cosines[j], own = (5 + P(j)) * cosine - Q(j) * sine;
            double slopeSquares = size * own * own + 2 * own * (p * cosine - q * sine)
                + pp * cosine * cosine - 2 * pq * cosine * sine + qq * sine * sine;
            diagonal[j] = 2 * (slopeSquares + moments.WithA(j) * sine + moments.WithB(j) * cosine);
        }
    }

    // aᵢⱼ = 5 + pᵢ + pⱼ and bᵢⱼ = qᵢ + qⱼ, for indices from 0.
    private static double P(int index) => 5 * ((index + 1) % 5);

    private static double Q(int index) => (index + 1) * 0.1;

    [MethodImpl(Lanes.Hot)]
    private Moments ResidualMoments(ReadOnlySpan<double> x)
    {
        TensorPrimitives.SinCos<double>(x, sines, cosines);
        double sineSum = 0, cosineSum = 0, shared = 0;
        for (int j = 0; j < size; j++)
        {
            sineSum += sines[j];
            cosineSum += cosines[j];
            shared += (5 + P(j)) * sines[j] + Q(j) * cosines[j];
        }

        double squares = 0, plain = 0, timesP = 0, timesQ = 0;
        for (int i = 0; i < size; i++)
        {
            double residual = size + (i + 1.0) - shared - P(i) * sineSum - Q(i) * cosineSum;
            squares += residual * residual;
            plain += residual;
            timesP += residual * P(i);
            timesQ += residual * Q(i);
        }

        return new Moments(squares, plain, timesP, timesQ);
    }

    private readonly record struct Moments(double Squares, double Plain, double TimesP, double TimesQ)
    {
        /// <summary>Σᵢ rᵢ aᵢⱼ</summary>
        public double WithA(int j) => (5 + P(j)) * Plain + TimesP;

        /// <summary>Σᵢ rᵢ bᵢⱼ</summary>
        public double WithB(int j) => Q(j) * Plain + TimesQ;
    }
}
