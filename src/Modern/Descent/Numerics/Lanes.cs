using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Descent.Numerics;

/// <summary>
/// Eight doubles at a time, on every processor, so that sums are taken in one order. The kernels that most of a run's
/// time goes to use <see cref="ILanes{TSelf, T}"/>; the others use these loads and stores, and leave it to the runtime
/// to split them. Loads and stores are unchecked: a kernel slices its spans to one length first.
/// </summary>
internal static class Lanes
{
    public const int Width = 8;

    /// <summary>Skips the quick first compilation, whose vector code is a hundred times slower.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Whether <see cref="WideLanes{T}"/> suit this processor. It is a constant to the compiler.</summary>
    public static bool AreWide => Vector256.IsHardwareAccelerated;

    /// <summary>1, 2, ..., 8</summary>
    public static ReadOnlySpan<double> Ordinals => [1, 2, 3, 4, 5, 6, 7, 8];

    /// <summary>A length rounded down to whole vectors, or 0 if it is negative.</summary>
    public static int Truncated(int length) => Math.Max(length, 0) & -Width;

    /// <summary>A length rounded up to whole vectors.</summary>
    public static int Padded(int length) => (length + Width - 1) / Width * Width;

    [MethodImpl(Inline)]
    public static Vector512<double> Load(ReadOnlySpan<double> source, int index) =>
        Vector512.LoadUnsafe(ref MemoryMarshal.GetReference(source), (nuint)index);

    /// <summary>A load that gives zeros past the end.</summary>
    [MethodImpl(Inline)]
    public static Vector512<double> LoadPadded(ReadOnlySpan<double> source, int index) =>
        index <= source.Length - Width ? Load(source, index) : LoadTail(source[index..]);

    [MethodImpl(Inline)]
    public static void Store(Vector512<double> value, Span<double> destination, int index) =>
        value.StoreUnsafe(ref MemoryMarshal.GetReference(destination), (nuint)index);

    /// <summary>The rest of a span after so many elements, unchecked.</summary>
    [MethodImpl(Inline)]
    public static Span<T> Skip<T>(Span<T> span, nuint count) =>
        MemoryMarshal.CreateSpan(ref Unsafe.Add(ref MemoryMarshal.GetReference(span), count), span.Length - (int)count);

    /// <summary>
    /// A segment that has an array, as a span. The usual conversion checks the range again, which shows in the time of
    /// an iteration with few variables.
    /// </summary>
    [MethodImpl(Inline)]
    public static Span<double> View(this ArraySegment<double> segment) => MemoryMarshal.CreateSpan(
        ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(segment.Array!), (uint)segment.Offset),
        segment.Count);

    [MethodImpl(Inline)]
    public static double Sum<TLanes>(TLanes lanes)
        where TLanes : struct, ILanes<TLanes, double> => Sum(lanes.Fold());

    [MethodImpl(Inline)]
    public static double Sum(Vector128<double> two) => two[0] + two[1];

    [MethodImpl(Hot)]
    private static Vector512<double> LoadTail(ReadOnlySpan<double> tail)
    {
        Span<double> padded = stackalloc double[Width];
        tail.CopyTo(padded);
        return Load(padded, 0);
    }
}
