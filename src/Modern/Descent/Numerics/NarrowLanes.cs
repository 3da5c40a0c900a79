using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Descent.Numerics;

/// <summary>
/// Lanes in four registers of 128 bits, as on Arm. On x64 without AVX2 this is several times faster than the runtime's
/// own way of splitting a vector of 512 bits.
/// </summary>
[method: MethodImpl(Lanes.Inline)]
internal readonly struct NarrowLanes<T>(Vector128<T> q0, Vector128<T> q1, Vector128<T> q2, Vector128<T> q3)
    : ILanes<NarrowLanes<T>, T>
{
    private readonly Vector128<T> q0 = q0;
    private readonly Vector128<T> q1 = q1;
    private readonly Vector128<T> q2 = q2;
    private readonly Vector128<T> q3 = q3;

    public static int Count => 4 * Vector128<T>.Count;

    [MethodImpl(Lanes.Inline)]
    public static implicit operator NarrowLanes<T>(T value)
    {
        Vector128<T> quarter = Vector128.Create(value);
        return new(quarter, quarter, quarter, quarter);
    }

    [MethodImpl(Lanes.Inline)]
    public static NarrowLanes<T> operator +(NarrowLanes<T> a, NarrowLanes<T> b) =>
        new(a.q0 + b.q0, a.q1 + b.q1, a.q2 + b.q2, a.q3 + b.q3);

    [MethodImpl(Lanes.Inline)]
    public static NarrowLanes<T> operator -(NarrowLanes<T> a, NarrowLanes<T> b) =>
        new(a.q0 - b.q0, a.q1 - b.q1, a.q2 - b.q2, a.q3 - b.q3);

    [MethodImpl(Lanes.Inline)]
    public static NarrowLanes<T> operator *(NarrowLanes<T> a, NarrowLanes<T> b) =>
        new(a.q0 * b.q0, a.q1 * b.q1, a.q2 * b.q2, a.q3 * b.q3);

    [MethodImpl(Lanes.Inline)]
    public static NarrowLanes<T> operator /(NarrowLanes<T> a, NarrowLanes<T> b) =>
        new(a.q0 / b.q0, a.q1 / b.q1, a.q2 / b.q2, a.q3 / b.q3);

    [MethodImpl(Lanes.Inline)]
    public static NarrowLanes<T> Load(ReadOnlySpan<T> source, int index)
    {
        ref T first = ref Unsafe.Add(ref MemoryMarshal.GetReference(source), (uint)index);
        return new(
            Vector128.LoadUnsafe(ref first),
            Vector128.LoadUnsafe(ref first, (uint)Vector128<T>.Count),
            Vector128.LoadUnsafe(ref first, 2 * (uint)Vector128<T>.Count),
            Vector128.LoadUnsafe(ref first, 3 * (uint)Vector128<T>.Count));
    }

    [MethodImpl(Lanes.Inline)]
    public static NarrowLanes<T> LoadSingles(ReadOnlySpan<float> source, int index)
    {
        ref float first = ref Unsafe.Add(ref MemoryMarshal.GetReference(source), (uint)index);
        Vector128<float> low = Vector128.LoadUnsafe(ref first);
        Vector128<float> high = Vector128.LoadUnsafe(ref first, (uint)Vector128<float>.Count);
        return new(
            Vector128.WidenLower(low).As<double, T>(),
            Vector128.WidenUpper(low).As<double, T>(),
            Vector128.WidenLower(high).As<double, T>(),
            Vector128.WidenUpper(high).As<double, T>());
    }

    [MethodImpl(Lanes.Inline)]
    public void Store(Span<T> destination, int index)
    {
        ref T first = ref Unsafe.Add(ref MemoryMarshal.GetReference(destination), (uint)index);
        q0.StoreUnsafe(ref first);
        q1.StoreUnsafe(ref first, (uint)Vector128<T>.Count);
        q2.StoreUnsafe(ref first, 2 * (uint)Vector128<T>.Count);
        q3.StoreUnsafe(ref first, 3 * (uint)Vector128<T>.Count);
    }

    [MethodImpl(Lanes.Inline)]
    public void StoreSingles(Span<float> destination, int index)
    {
        ref float first = ref Unsafe.Add(ref MemoryMarshal.GetReference(destination), (uint)index);
        Vector128.Narrow(q0.AsDouble(), q1.AsDouble()).StoreUnsafe(ref first);
        Vector128.Narrow(q2.AsDouble(), q3.AsDouble()).StoreUnsafe(ref first, (uint)Vector128<float>.Count);
    }

    [MethodImpl(Lanes.Inline)]
    public Vector128<T> Fold() => (q0 + q2) + (q1 + q3);
}
