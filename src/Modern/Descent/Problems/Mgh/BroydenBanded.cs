namespace Descent.Problems.Mgh;

/// <summary>rᵢ = xᵢ (2 + 5xᵢ²) + 1 - Σ xⱼ (1 + xⱼ), over j ≠ i from i - 5 to i + 1</summary>
internal sealed class BroydenBanded(int size) : SumOfSquares(size)
{
    private const int Below = 5;
    private const int Above = 1;

    protected override void ComputeResiduals(ReadOnlySpan<double> x, Span<double> r)
    {
        for (int i = 0; i < x.Length; i++)
        {
            r[i] = x[i] * (2 + 5 * x[i] * x[i]) + 1;
            for (int j = Math.Max(0, i - Below); j <= Math.Min(x.Length - 1, i + Above); j++)
            {
                r[i] -= j == i ? 0 : x[j] * (1 + x[j]);
            }
        }
    }

    protected override void AddSlopes(ReadOnlySpan<double> x, ReadOnlySpan<double> u, Span<double> gradient)
    {
        for (int i = 0; i < x.Length; i++)
        {
            for (int j = Math.Max(0, i - Below); j <= Math.Min(x.Length - 1, i + Above); j++)
            {
                gradient[j] += u[i] * (j == i ? 2 + 15 * x[j] * x[j] : -1 - 2 * x[j]);
            }
        }
    }
}
