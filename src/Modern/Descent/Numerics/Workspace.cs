using System.Buffers;

namespace Descent.Numerics;

/// <summary>
/// Lends vectors from the shared pool for the length of a run. Touching fresh memory can cost more than a short run's
/// arithmetic.
/// </summary>
internal sealed class Workspace
{
    // Rounding a larger array up to the pool's power of two could cost gigabytes.
    private const int LongestPooled = 1 << 24;

    // Short vectors are cut from arrays of 32 kB, since a visit to the pool costs as much as an iteration with them.
    private const int SlabLength = 4096 - Lanes.Width;

    private readonly List<double[]> borrowed = [];
    private ArraySegment<double> slab;

    /// <summary>All that has been lent, without what the pool adds in rounding lengths up.</summary>
    public long BytesLent { get; private set; }

    /// <summary>A vector that starts on a cache line, and whose contents are arbitrary.</summary>
    public ArraySegment<double> Borrow(int length)
    {
        if (length > SlabLength / 4)
        {
            return BorrowArray(length);
        }

        int room = Lanes.Padded(length);
        if (slab.Array is null || room > slab.Count)
        {
            slab = BorrowArray(SlabLength);
        }

        ArraySegment<double> vector = slab.Slice(0, length);
        slab = slab.Slice(room);
        return vector;
    }

    /// <summary>The same, with zeros after it up to whole lanes, so that its end needs no code of its own.</summary>
    public ArraySegment<double> BorrowPadded(int length)
    {
        ArraySegment<double> vector = Borrow(Lanes.Padded(length));
        vector.AsSpan(length).Clear();
        return vector;
    }

    public void ReturnAll()
    {
        borrowed.ForEach(array => ArrayPool<double>.Shared.Return(array));
        borrowed.Clear();
        slab = default;
    }

    private ArraySegment<double> BorrowArray(int length)
    {
        BytesLent += (long)length * sizeof(double);
        int room = length + Lanes.Width - 1;
        if (room > LongestPooled)
        {
            return Vectors.Aligned(GC.AllocateUninitializedArray<double>(room), length);
        }

        borrowed.Add(ArrayPool<double>.Shared.Rent(room));
        return Vectors.Aligned(borrowed[^1], length);
    }
}
