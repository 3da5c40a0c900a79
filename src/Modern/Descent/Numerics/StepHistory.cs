using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Descent.Engine;
using static Descent.Numerics.Lanes;

namespace Descent.Numerics;

/// <summary>The products of a stored pair (s, y) with the gradient g and with the newest y.</summary>
internal record struct PairProducts(double SG, double YG, double SNewY, double YNewY);

/// <summary>
/// The pairs (s, y) that L-BFGS keeps, and the two passes over them that an iteration needs.
/// The passes go block by block, so that the vectors shared by all pairs stay in the nearest cache.
/// </summary>
internal sealed class StepHistory
{
    private const int BlockLength = 1024;

    private readonly int size;
    private readonly int stride;

    // Block b holds s and y of slot 0, then of slot 1, and so on, each `stride` long.
    private readonly ArraySegment<double>[] blocks;

    public StepHistory(int size, int slots)
    {
        MemoryCheck.Require((2.0 * slots + 8) * size, FormattableString.Invariant($"L-BFGS with {size} variables"), "Conjugate gradients need less.");
        this.size = size;
        stride = (Math.Min(size, BlockLength) + Width - 1) / Width * Width;
        blocks = new ArraySegment<double>[(size + BlockLength - 1) / BlockLength];
        for (int b = 0; b < blocks.Length; b++)
        {
            blocks[b] = Vectors.Allocate(2 * slots * stride);
        }
    }

    /// <summary>Stores the step in a slot, and writes the products of the first slots, the new one among them.</summary>
    /// <param name="slot">Where the step goes.</param>
    /// <param name="step">The step.</param>
    /// <param name="rootScale">Unless empty, s is divided by it and y multiplied.</param>
    /// <param name="gradient">g, already multiplied by the root of the scale.</param>
    /// <param name="products">One for each slot in use.</param>
    [MethodImpl(Hot)]
    public void Record(int slot, LastStep step, ReadOnlySpan<double> rootScale, ReadOnlySpan<double> gradient, Span<PairProducts> products)
    {
        products.Clear();
        for (int b = 0; b < blocks.Length; b++)
        {
            int first = b * BlockLength, length = Math.Min(BlockLength, size - first);
            Span<double> block = blocks[b], s = block.Slice(2 * slot * stride, length), y = block.Slice((2 * slot + 1) * stride, length);
            Vectors.Subtract(step.X.Slice(first, length), step.PreviousX[first..], s);
            Vectors.Subtract(step.Gradient.Slice(first, length), step.PreviousGradient[first..], y);
            for (int i = 0; i < length && !rootScale.IsEmpty; i++)
            {
                (s[i], y[i]) = (s[i] / rootScale[first + i], y[i] * rootScale[first + i]);
            }

            for (int k = 0; k < products.Length; k++)
            {
                AddProducts(block.Slice(2 * k * stride, length), block.Slice((2 * k + 1) * stride, length), gradient.Slice(first, length), y, ref products[k]);
            }
        }
    }

    /// <summary>result = gradientWeight · g + Σ (weights[2k] · s(k) + weights[2k + 1] · y(k))</summary>
    [MethodImpl(Hot)]
    public void Combine(double gradientWeight, ReadOnlySpan<double> gradient, ReadOnlySpan<double> weights, Span<double> result)
    {
        // Backwards, because Record has just left the last blocks in the cache.
        for (int b = blocks.Length - 1; b >= 0; b--)
        {
            int first = b * BlockLength, length = Math.Min(BlockLength, size - first);
            CombineBlock(blocks[b], stride, gradientWeight, gradient.Slice(first, length), weights, result.Slice(first, length));
        }
    }

    [MethodImpl(Hot)]
    private static void AddProducts(ReadOnlySpan<double> s, ReadOnlySpan<double> y, ReadOnlySpan<double> g, ReadOnlySpan<double> newY, ref PairProducts sums)
    {
        Vector512<double> sg = default, yg = default, sNew = default, yNew = default;
        int i = 0;
        for (; i <= s.Length - Width; i += Width)
        {
            Vector512<double> si = Load(s, i), yi = Load(y, i), gi = Load(g, i), newYi = Load(newY, i);
            sg = Fma(si, gi, sg);
            yg = Fma(yi, gi, yg);
            sNew = Fma(si, newYi, sNew);
            yNew = Fma(yi, newYi, yNew);
        }

        (double a, double b, double c, double d) = (Vector512.Sum(sg), Vector512.Sum(yg), Vector512.Sum(sNew), Vector512.Sum(yNew));
        for (; i < s.Length; i++)
        {
            (a, b, c, d) = (a + s[i] * g[i], b + y[i] * g[i], c + s[i] * newY[i], d + y[i] * newY[i]);
        }

        sums = new PairProducts(sums.SG + a, sums.YG + b, sums.SNewY + c, sums.YNewY + d);
    }

    [MethodImpl(Hot)]
    private static void CombineBlock(ReadOnlySpan<double> block, int stride, double gradientWeight, ReadOnlySpan<double> g, ReadOnlySpan<double> weights, Span<double> result)
    {
        int i = 0;
        for (; i <= g.Length - 2 * Width; i += 2 * Width)
        {
            Vector512<double> low = gradientWeight * Load(g, i), high = gradientWeight * Load(g, i + Width);
            for (int row = 0, at = i; row < weights.Length; row++, at += stride)
            {
                var weight = Vector512.Create(weights[row]);
                low = Fma(weight, Load(block, at), low);
                high = Fma(weight, Load(block, at + Width), high);
            }

            Store(low, result, i);
            Store(high, result, i + Width);
        }

        for (; i < g.Length; i++)
        {
            double sum = gradientWeight * g[i];
            for (int row = 0; row < weights.Length; row++)
            {
                sum += weights[row] * block[row * stride + i];
            }

            result[i] = sum;
        }
    }
}
