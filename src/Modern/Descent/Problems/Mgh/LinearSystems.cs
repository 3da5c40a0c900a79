using System.Numerics.Tensors;
using Descent.Numerics;

namespace Descent.Problems.Mgh;

/// <summary>rᵢ = xᵢ - (2/m) Σ xⱼ - 1, with m = 2n and xᵢ = 0 beyond n</summary>
internal sealed class LinearFullRank(int size) : SumOfSquares(2 * size)
{
    protected override void ComputeResiduals(ReadOnlySpan<double> x, Span<double> r)
    {
        r.Fill(-Summation.Sum(x) / size - 1);
        TensorPrimitives.Add(r[..size], x, r[..size]);
    }

    protected override void AddSlopes(ReadOnlySpan<double> x, ReadOnlySpan<double> u, Span<double> gradient)
    {
        double shared = Summation.Sum(u) / size;
        for (int j = 0; j < size; j++)
        {
            gradient[j] += u[j] - shared;
        }
    }
}

/// <summary>
/// rᵢ = i Σ j xⱼ - 1, with m = 2n. With a zero border the first and last rows and columns are 0, and row i has the
/// factor i - 1.
/// </summary>
internal sealed class LinearRankOne(int size, bool zeroBorder) : SumOfSquares(2 * size)
{
    protected override void ComputeResiduals(ReadOnlySpan<double> x, Span<double> r)
    {
        double sum = 0;
        for (int j = 0; j < size; j++)
        {
            sum += ColumnFactor(j) * x[j];
        }

        for (int i = 0; i < r.Length; i++)
        {
            r[i] = RowFactor(i) * sum - 1;
        }
    }

    protected override void AddSlopes(ReadOnlySpan<double> x, ReadOnlySpan<double> u, Span<double> gradient)
    {
        double sum = 0;
        for (int i = 0; i < u.Length; i++)
        {
            sum += RowFactor(i) * u[i];
        }

        for (int j = 0; j < size; j++)
        {
            gradient[j] += ColumnFactor(j) * sum;
        }
    }

    private int RowFactor(int i)
    {
        if (!zeroBorder)
        {
            return i + 1;
        }

        return i == 2 * size - 1 ? 0 : i;
    }

    private int ColumnFactor(int j) => zeroBorder && (j == 0 || j == size - 1) ? 0 : j + 1;
}

/// <summary>rᵢ = xᵢ + Σ xⱼ - (n + 1) for i &lt; n, and Π xⱼ - 1</summary>
internal sealed class BrownAlmostLinear(int size) : SumOfSquares(size)
{
    private readonly double[] productsBefore = new double[size];

    protected override void ComputeResiduals(ReadOnlySpan<double> x, Span<double> r)
    {
        TensorPrimitives.Add(x, Summation.Sum(x) - (x.Length + 1), r);
        double product = 1;
        foreach (double factor in x)
        {
            product *= factor;
        }

        r[^1] = product - 1;
    }

    protected override void AddSlopes(ReadOnlySpan<double> x, ReadOnlySpan<double> u, Span<double> gradient)
    {
        // Products from both ends, as dividing the whole product by xⱼ fails at 0.
        double shared = Summation.Sum(u[..^1]);
        double productAfter = 1;
        for (int j = 0; j < x.Length; j++)
        {
            productsBefore[j] = j == 0 ? 1 : productsBefore[j - 1] * x[j - 1];
        }

        for (int j = x.Length - 1; j >= 0; j--)
        {
            gradient[j] += shared + (j < x.Length - 1 ? u[j] : 0) + u[^1] * productsBefore[j] * productAfter;
            productAfter *= x[j];
        }
    }
}
