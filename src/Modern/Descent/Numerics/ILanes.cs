using System.Runtime.Intrinsics;

namespace Descent.Numerics;

/// <summary>
/// 64 bytes of numbers, eight doubles or sixteen singles, that are worked on side by side. A kernel is written once
/// against this, and compiled for <see cref="WideLanes{T}"/> or <see cref="NarrowLanes{T}"/> as the processor suits.
/// Both have the same lanes, add them in the same order and fuse no operations, so they agree to the last bit.
/// </summary>
/// <remarks>Loads and stores are unchecked: a kernel slices its spans to one length first.</remarks>
internal interface ILanes<TSelf, T>
    where TSelf : struct, ILanes<TSelf, T>
{
    static abstract int Count { get; }

    /// <summary>The same number in every lane.</summary>
    static abstract implicit operator TSelf(T value);

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator /(TSelf a, TSelf b);

    static abstract TSelf Load(ReadOnlySpan<T> source, int index);

    /// <summary>For lanes of doubles: widens as many singles.</summary>
    static abstract TSelf LoadSingles(ReadOnlySpan<float> source, int index);

    void Store(Span<T> destination, int index);

    /// <summary>For lanes of doubles: rounds them to singles.</summary>
    void StoreSingles(Span<float> destination, int index);

    /// <summary>The sum of the four quarters, as (first + third) + (second + fourth).</summary>
    Vector128<T> Fold();
}
