using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Descent.Numerics;

namespace Descent.Problems.Thesis;

/// <summary>
/// f = Σ rᵢ², rᵢ = n + i - Σⱼ (aᵢⱼ sin xⱼ + bᵢⱼ cos xⱼ), aᵢⱼ = 5 (1 + i mod 5 + j mod 5), bᵢⱼ = (i + j) / 10.
/// Both coefficients split into a part in i and a part in j, so a few sums serve every residual.
/// </summary>
internal sealed class Nazareth(int size) : ThesisFunction
{
    private readonly double[] sines = new double[Lanes.Padded(size)];
    private readonly double[] cosines = new double[Lanes.Padded(size)];

    [MethodImpl(Lanes.Hot)]
    public override double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        Moments moments = ResidualMoments(x);
        for (int j = 0; j < size; j++)
        {
            gradient[j] = 2 * (moments.WithB(j) * sines[j] - moments.WithA(j) * cosines[j]);
        }

        return moments.Squares;
    }

    public override void HessianDiagonal(ReadOnlySpan<double> x, Span<double> diagonal)
    {
        Moments moments = ResidualMoments(x);

        // Σ pᵢ, Σ qᵢ, and the sums of their products.
        double p = 0;
        double q = 0;
        double pp = 0;
        double pq = 0;
        double qq = 0;
        for (int i = 0; i < size; i++)
        {
            p += P(i);
            q += Q(i);
            pp += P(i) * P(i);
            pq += P(i) * Q(i);
            qq += Q(i) * Q(i);
        }

        for (int j = 0; j < size; j++)
        {
            // Σᵢ (∂rᵢ/∂xⱼ)², where -∂rᵢ/∂xⱼ = own + pᵢ cos xⱼ - qᵢ sin xⱼ.
            double sine = sines[j];
            double cosine = cosines[j];
            double own = (5 + P(j)) * cosine - Q(j) * sine;
            double slopeSquares = size * own * own + 2 * own * (p * cosine - q * sine)
                + pp * cosine * cosine - 2 * pq * cosine * sine + qq * sine * sine;
            diagonal[j] = 2 * (slopeSquares + moments.WithA(j) * sine + moments.WithB(j) * cosine);
        }
    }

    public override int CountResiduals(int size) => size;

    protected override void WriteResiduals(ReadOnlySpan<double> x, Span<double> r)
    {
        ResidualMoments(x, r);
    }

    protected override void WriteJacobian(ReadOnlySpan<double> x, JacobianMatrix jacobian)
    {
        for (int j = 0; j < x.Length; j++)
        {
            for (int i = 0; i < x.Length; i++)
            {
                jacobian[i, j] = (Q(i) + Q(j)) * sines[j] - (5 + P(i) + P(j)) * cosines[j];
            }
        }
    }

    // aᵢⱼ = 5 + pᵢ + pⱼ and bᵢⱼ = qᵢ + qⱼ, for indices from 0.
    private static double P(int index) => 5 * ((index + 1) % 5);

    private static double Q(int index) => (index + 1) * 0.1;

    /// <summary>The sums over the residuals that the derivatives need. Writes the residuals too, if asked.</summary>
    [MethodImpl(Lanes.Hot)]
    private Moments ResidualMoments(ReadOnlySpan<double> x, Span<double> residuals = default)
    {
        x = x[..size];
        for (int j = 0; j < size; j += Lanes.Width)
        {
            (Vector512<double> sine, Vector512<double> cosine) = LaneFunctions.SinCos(Lanes.LoadPadded(x, j));
            Lanes.Store(sine, sines, j);
            Lanes.Store(cosine, cosines, j);
        }

        double sineSum = 0;
        double cosineSum = 0;
        double shared = 0;
        for (int j = 0; j < size; j++)
        {
            sineSum += sines[j];
            cosineSum += cosines[j];
            shared += (5 + P(j)) * sines[j] + Q(j) * cosines[j];
        }

        double squares = 0;
        double plain = 0;
        double timesP = 0;
        double timesQ = 0;
        for (int i = 0; i < size; i++)
        {
            double residual = size + (i + 1.0) - shared - P(i) * sineSum - Q(i) * cosineSum;
            squares += residual * residual;
            plain += residual;
            timesP += residual * P(i);
            timesQ += residual * Q(i);
            if (!residuals.IsEmpty)
            {
                residuals[i] = residual;
            }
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
