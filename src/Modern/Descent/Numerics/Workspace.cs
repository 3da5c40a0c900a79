using System.Buffers;

namespace Descent.Numerics;

/// <summary>
/// Lends vectors from the shared pool for the length of a run. Touching fresh memory can cost more than a short run's arithmetic.
/// </summary>
internal sealed class Workspace
{
    // Rounding a larger array up to the pool's power of two could cost gigabytes.
    private const int LongestPooled = 1 << 24;

    private readonly List<double[]> borrowed = [];

    /// <summary>A vector whose contents are arbitrary.</summary>
    public ArraySegment<double> Borrow(int length)
    {
        int room = length + Lanes.Width - 1;
        if (room > LongestPooled)
        {
            return Vectors.Aligned(GC.AllocateUninitializedArray<double>(room), length);
        }

        borrowed.Add(ArrayPool<double>.Shared.Rent(room));
        return Vectors.Aligned(borrowed[^1], length);
    }

    public void ReturnAll()
    {
        borrowed.ForEach(array => ArrayPool<double>.Shared.Return(array));
        borrowed.Clear();
    }
}
