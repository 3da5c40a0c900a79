namespace Descent.Problems.Mgh;

/// <summary>
/// rᵢ = the mean of Tᵢ(xⱼ) less the integral of Tᵢ, for the Chebyshev polynomials moved to [0, 1]. It costs O(n²).
/// </summary>
internal sealed class Chebyquad(int size) : SumOfSquares(size)
{
    protected override void ComputeResiduals(ReadOnlySpan<double> x, Span<double> r)
    {
        for (int degree = 1; degree <= x.Length; degree++)
        {
            r[degree - 1] = degree % 2 == 0 ? 1 / ((double)degree * degree - 1) : 0;
        }

        foreach (double node in x)
        {
            double y = 2 * node - 1;
            double previous = 1;
            double value = y;
            for (int i = 0; i < x.Length; i++)
            {
                r[i] += value / x.Length;
                double next = 2 * y * value - previous;
                previous = value;
                value = next;
            }
        }
    }

    protected override void AddSlopes(ReadOnlySpan<double> x, ReadOnlySpan<double> u, Span<double> gradient)
    {
        // Tᵢ' = i Uᵢ₋₁, with U the polynomials of the second kind.
        for (int j = 0; j < x.Length; j++)
        {
            double y = 2 * x[j] - 1;
            double previous = 0;
            double secondKind = 1;
            for (int i = 0; i < x.Length; i++)
            {
                gradient[j] += u[i] * 2 * (i + 1) * secondKind / x.Length;
                double next = 2 * y * secondKind - previous;
                previous = secondKind;
                secondKind = next;
            }
        }
    }
}
