using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Descent.Engine;
using static Descent.Numerics.Lanes;

namespace Descent.Numerics;

/// <summary>The products of a stored pair (s, y) with the gradient g and with the newest y.</summary>
internal readonly record struct PairProducts(double SG, double YG, double SNewY, double YNewY)
{
    public static PairProducts operator +(PairProducts a, PairProducts b) => new(a.SG + b.SG, a.YG + b.YG, a.SNewY + b.SNewY, a.YNewY + b.YNewY);
}

/// <param name="Slot">Where the pair goes.</param>
/// <param name="From">Where the step began.</param>
/// <param name="To">Where it ended.</param>
/// <param name="RootScale">Unless empty, s is divided by it and y multiplied.</param>
/// <param name="Gradient">g, already multiplied by the root of the scale.</param>
internal readonly record struct NewPair(int Slot, Point From, Point To, ArraySegment<double> RootScale, ArraySegment<double> Gradient);

/// <summary>
/// The pairs (s, y) that L-BFGS keeps, and the two passes over them that an iteration needs.
/// The passes go block by block, so that the vectors shared by all pairs stay in the nearest cache.
/// </summary>
internal sealed class StepHistory
{
    private const int BlockLength = 1024;

    // Below this, waking another thread costs about as much as it saves.
    private const int LeastSharedSize = 100_000;

    private readonly int size;
    private readonly int stride;

    // A block holds s and y of slot 0, then of slot 1, and so on, each `stride` long.
    private readonly ArraySegment<double>[] blocks;
    private readonly PairProducts[][] halfProducts;
    private readonly TwoHalves recording, combining;

    // The arguments of the pass in hand.
    private NewPair pair;
    private int count;
    private (double GradientWeight, double[] Weights, ArraySegment<double> Result) combination;

    public StepHistory(int size, int slots, Workspace workspace)
    {
        MemoryCheck.Require((2.0 * slots + 8) * size, FormattableString.Invariant($"L-BFGS with {size} variables"), "Conjugate gradients need less.");
        this.size = size;
        stride = Padded(Math.Min(size, BlockLength));
        blocks = new ArraySegment<double>[(size + BlockLength - 1) / BlockLength];
        int blockRoom = 2 * slots * stride, blocksAnArray = Math.Max(1, (1 << 21) / blockRoom - 1);
        ArraySegment<double> array = default;
        for (int b = 0; b < blocks.Length; b++)
        {
            array = b % blocksAnArray == 0 ? workspace.Borrow(Math.Min(blocksAnArray, blocks.Length - b) * blockRoom) : array;
            blocks[b] = array.Slice(b % blocksAnArray * blockRoom, blockRoom);
        }

        (recording, combining) = (new TwoHalves(RecordHalf, size >= LeastSharedSize), new TwoHalves(CombineHalf, size >= LeastSharedSize));

        // Room to spare keeps the two threads' sums off one cache line.
        halfProducts = [new PairProducts[slots + 4], new PairProducts[slots + 4]];
    }

    /// <summary>Stores a pair, and writes the products of the first slots, the new one among them.</summary>
    public void Record(NewPair newPair, Span<PairProducts> products)
    {
        (pair, count) = (newPair, products.Length);
        recording.Run();
        for (int k = 0; k < count; k++)
        {
            products[k] = halfProducts[0][k] + halfProducts[1][k];
        }
    }

    /// <summary>result = gradientWeight · g + Σ (weights[2k] · s(k) + weights[2k + 1] · y(k)), with the g and the slots last recorded.</summary>
    public void Combine(double gradientWeight, double[] weights, ArraySegment<double> result)
    {
        combination = (gradientWeight, weights, result);
        combining.Run();
    }

    private (int First, int End) BlocksOf(int half) => (half * blocks.Length / 2, (half + 1) * blocks.Length / 2);

    [MethodImpl(Hot)]
    private void RecordHalf(int half)
    {
        Span<PairProducts> products = halfProducts[half].AsSpan(0, count);
        products.Clear();
        ReadOnlySpan<double> rootScale = pair.RootScale;
        for ((int b, int end) = BlocksOf(half); b < end; b++)
        {
            int first = b * BlockLength, length = Math.Min(BlockLength, size - first);
            Span<double> block = blocks[b], s = block.Slice(2 * pair.Slot * stride, length), y = block.Slice((2 * pair.Slot + 1) * stride, length);
            Vectors.Subtract(pair.To.X.AsSpan(first, length), pair.From.X.AsSpan(first), s);
            Vectors.Subtract(pair.To.Gradient.AsSpan(first, length), pair.From.Gradient.AsSpan(first), y);
            for (int i = 0; i < length && !rootScale.IsEmpty; i++)
            {
                (s[i], y[i]) = (s[i] / rootScale[first + i], y[i] * rootScale[first + i]);
            }

            ReadOnlySpan<double> g = pair.Gradient.AsSpan(first, length);
            for (int k = 0; k < products.Length; k++)
            {
                products[k] += Products(block.Slice(2 * k * stride, length), block.Slice((2 * k + 1) * stride, length), g, y);
            }
        }
    }

    [MethodImpl(Hot)]
    private void CombineHalf(int half)
    {
        // Backwards, because recording has just left the last blocks in the cache.
        (int firstBlock, int end) = BlocksOf(half);
        for (int b = end - 1; b >= firstBlock; b--)
        {
            int first = b * BlockLength, length = Math.Min(BlockLength, size - first);
            ReadOnlySpan<double> weights = combination.Weights.AsSpan(0, 2 * count);
            CombineBlock(blocks[b], stride, combination.GradientWeight, pair.Gradient.AsSpan(first, length), weights, combination.Result.AsSpan(first, length));
        }
    }

    [MethodImpl(Hot)]
    private static PairProducts Products(ReadOnlySpan<double> s, ReadOnlySpan<double> y, ReadOnlySpan<double> g, ReadOnlySpan<double> newY)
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

        return new PairProducts(a, b, c, d);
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
