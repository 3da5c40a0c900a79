using System.Runtime.InteropServices;
using Descent.Engine;
using Descent.Numerics;

namespace Descent.Linear;

internal sealed class DenseMatrix(double[,] entries)
{
    // Up to this size a factorisation takes milliseconds.
    private const int LargestFactorised = 500;

    private readonly int size = entries.GetLength(0);

    public void Multiply(ReadOnlySpan<double> vector, Span<double> product)
    {
        for (int i = 0; i < size; i++)
        {
            product[i] = Vectors.Dot(Rows(i, 1), vector);
        }
    }

    /// <summary>Why the matrix is not symmetric positive definite. The search alone would miss a fault that b does not lead to.</summary>
    public Stop? FindFault()
    {
        for (int i = 0; i < size; i++)
        {
            if (entries[i, i] <= 0)
            {
                return Stop.Because(StopReason.NotPositiveDefinite, $"The matrix is not positive definite: diagonal entry {i + 1} is {entries[i, i]}.");
            }

            for (int j = 0; j < i; j++)
            {
                if (Math.Abs(entries[i, j] - entries[j, i]) > 1e-12 * Math.Sqrt(entries[i, i]) * Math.Sqrt(entries[j, j]))
                {
                    return Stop.Because(StopReason.NotPositiveDefinite, $"The matrix is not symmetric: row {i + 1}, column {j + 1} is {entries[i, j]} and its mirror {entries[j, i]}.");
                }
            }
        }

        return size <= LargestFactorised ? TryCholesky() : null;
    }

    private ReadOnlySpan<double> Rows(int first, int count) => MemoryMarshal.CreateReadOnlySpan(ref entries[first, 0], count * size);

    // An entry that is not finite is left for the search to report.
    private Stop? TryCholesky()
    {
        var cholesky = new Cholesky(size);
        return size == 0 || cholesky.TryFactor(Rows(0, size), shift: 0, negligibleShare: 4 * Rounding.Epsilon) || !double.IsFinite(cholesky.Failure.Pivot)
            ? null
            : Stop.Because(StopReason.NotPositiveDefinite, $"The matrix is not positive definite: its first {cholesky.Failure.Row + 1} rows and columns are singular or indefinite.");
    }
}
