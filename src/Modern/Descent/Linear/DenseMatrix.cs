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
            product[i] = Vectors.Dot(Row(entries, i, size), vector);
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

    private static ReadOnlySpan<double> Row(double[,] matrix, int row, int length) => MemoryMarshal.CreateReadOnlySpan(ref matrix[row, 0], length);

    private Stop? TryCholesky()
    {
        double[,] factor = new double[size, size];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double rest = entries[i, j] - Vectors.Dot(Row(factor, i, j), Row(factor, j, j));
                if (j == i && double.IsFinite(rest) && rest <= 4 * Rounding.Epsilon * entries[i, i])
                {
                    return Stop.Because(StopReason.NotPositiveDefinite, $"The matrix is not positive definite: its first {i + 1} rows and columns are singular or indefinite.");
                }

                factor[i, j] = j == i ? Math.Sqrt(rest) : rest / factor[j, j];
            }
        }

        return null;
    }
}
