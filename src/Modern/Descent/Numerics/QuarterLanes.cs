using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Descent.Numerics;

/// <summary>
/// A quarter of the lanes, in one register of 128 bits. It is for kernels with so many values in hand that
/// <see cref="NarrowLanes{T}"/> would run out of registers. They step by <see cref="Count"/>, and sum through
/// <see cref="LaneSums"/>.
/// </summary>
[method: MethodImpl(Lanes.Inline)]
internal readonly struct QuarterLanes<T>(Vector128<T> all) : ILanes<QuarterLanes<T>, T>
{
    private readonly Vector128<T> all = all;

    public static int Count => Vector128<T>.Count;

    [MethodImpl(Lanes.Inline)]
    public static implicit operator QuarterLanes<T>(T value) => new(Vector128.Create(value));

    [MethodImpl(Lanes.Inline)]
    public static QuarterLanes<T> operator +(QuarterLanes<T> a, QuarterLanes<T> b) => new(a.all + b.all);

    [MethodImpl(Lanes.Inline)]
    public static QuarterLanes<T> operator -(QuarterLanes<T> a, QuarterLanes<T> b) => new(a.all - b.all);

    [MethodImpl(Lanes.Inline)]
    public static QuarterLanes<T> operator *(QuarterLanes<T> a, QuarterLanes<T> b) => new(a.all * b.all);

    [MethodImpl(Lanes.Inline)]
    public static QuarterLanes<T> operator /(QuarterLanes<T> a, QuarterLanes<T> b) => new(a.all / b.all);

    [MethodImpl(Lanes.Inline)]
    public static QuarterLanes<T> Load(ReadOnlySpan<T> source, int index) =>
        new(Vector128.LoadUnsafe(ref MemoryMarshal.GetReference(source), (uint)index));

    [MethodImpl(Lanes.Inline)]
    public static QuarterLanes<T> LoadSingles(ReadOnlySpan<float> source, int index) =>
        new(Vector128.Create((double)source[index], source[index + 1]).As<double, T>());

    [MethodImpl(Lanes.Inline)]
    public void Store(Span<T> destination, int index) =>
        all.StoreUnsafe(ref MemoryMarshal.GetReference(destination), (uint)index);

    [MethodImpl(Lanes.Inline)]
    public void StoreSingles(Span<float> destination, int index)
    {
        Vector128<float> twice = Vector128.Narrow(all.AsDouble(), all.AsDouble());
        ref float first = ref Unsafe.Add(ref MemoryMarshal.GetReference(destination), (uint)index);
        Unsafe.WriteUnaligned(ref Unsafe.As<float, byte>(ref first), twice.AsDouble().ToScalar());
    }

    [MethodImpl(Lanes.Inline)]
    public Vector128<T> Fold() => all;
}
