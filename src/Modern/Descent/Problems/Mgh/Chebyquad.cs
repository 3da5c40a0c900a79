namespace Descent.Problems.Mgh;

/// <summary>rᵢ = the mean of Tᵢ(xⱼ) less the integral of Tᵢ, for the Chebyshev polynomials moved to [0, 1]. It costs O(n²).</summary>
internal sealed class Chebyquad(int size) : SumOfSquares(size)
{
    protected override void Residuals(ReadOnlySpan<double> x, Span<double> r)
    {
        for (int degree = 1; degree <= x.Length; degree++)
        {
            r[degree - 1] = degree % 2 == 0 ? 1 / ((double)degree * degree - 1) : 0;
        }

        foreach (double node in x)
        {
            double y = 2 * node - 1, previous = 1, value = y;
            for (int i = 0; i < x.Length; i++)
            {
                r[i] += value / x.Length;
                (previous, value) = (value, 2 * y * value - previous);
            }
        }
    }

    protected override void AddSlopes(ReadOnlySpan<double> x, ReadOnlySpan<double> u, Span<double> gradient)
    {
        // Tᵢ' = i Uᵢ₋₁, with U the polynomials of the second kind.
        for (int j = 0; j < x.Length; j++)
        {
            double y = 2 * x[j] - 1, previous = 0, secondKind = 1;
            for (int i = 0; i < x.Length; i++)
            {
                gradient[j] += u[i] * 2 * (i + 1) * secondKind / x.Length;
                (previous, secondKind) = (secondKind, 2 * y * secondKind - previous);
            }
        }
    }
}
