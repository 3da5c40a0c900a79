using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Descent.Numerics;

/// <summary>
/// Eight doubles at a time. The runtime splits them on narrower hardware, so sums are taken in one order on every machine.
/// Loads and stores are unchecked: a kernel slices its spans to one length first.
/// </summary>
internal static class Lanes
{
    public const int Width = 8;

    /// <summary>Skips the quick first compilation, whose vector code is a hundred times slower.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    /// <summary>A length rounded up to whole vectors.</summary>
    public static int Padded(int length) => (length + Width - 1) / Width * Width;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Load(ReadOnlySpan<double> source, int index) =>
        Vector512.LoadUnsafe(ref MemoryMarshal.GetReference(source), (nuint)index);

    /// <summary>A load that gives zeros past the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> LoadPadded(ReadOnlySpan<double> source, int index) =>
        index <= source.Length - Width ? Load(source, index) : LoadTail(source[index..]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector512<double> value, Span<double> destination, int index) =>
        value.StoreUnsafe(ref MemoryMarshal.GetReference(destination), (nuint)index);

    /// <summary>a · b + c, fused where the processor can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Fma(Vector512<double> a, Vector512<double> b, Vector512<double> c) =>
        Vector512.MultiplyAddEstimate(a, b, c);

    [MethodImpl(Hot)]
    private static Vector512<double> LoadTail(ReadOnlySpan<double> tail)
    {
        Span<double> padded = stackalloc double[Width];
        tail.CopyTo(padded);
        return Load(padded, 0);
    }
}
