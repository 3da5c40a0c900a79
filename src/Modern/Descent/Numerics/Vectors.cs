using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static Descent.Numerics.Lanes;

namespace Descent.Numerics;

/// <summary>Vector kernels. A destination may be one of the sources.</summary>
internal static class Vectors
{
    /// <summary>An aligned vector of zeros.</summary>
    public static ArraySegment<double> Allocate(int length) => Aligned(new double[length + Width - 1], length);

    /// <summary>The part of an array that starts on a cache line: a vector load that straddles two lines costs double.</summary>
    public static unsafe ArraySegment<double> Aligned(double[] array, int length)
    {
        nuint address = (nuint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(array));
        return new ArraySegment<double>(array, (int)((0 - address) / sizeof(double) % Width), length);
    }

    [MethodImpl(Hot)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        b = b[..a.Length];
        Vector512<double> even = default, odd = default;
        int i = 0;
        for (; i <= a.Length - 2 * Width; i += 2 * Width)
        {
            even = Fma(Load(a, i), Load(b, i), even);
            odd = Fma(Load(a, i + Width), Load(b, i + Width), odd);
        }

        double sum = Vector512.Sum(even + odd);
        for (; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>The Euclidean norm, also where the squares overflow or underflow.</summary>
    public static double Norm(ReadOnlySpan<double> a)
    {
        double squares = Dot(a, a);
        return squares is < 1e-280 or double.PositiveInfinity ? RescaledNorm(a) : Math.Sqrt(squares);
    }

    /// <summary>destination = factor · a</summary>
    [MethodImpl(Hot)]
    public static void Scale(double factor, ReadOnlySpan<double> a, Span<double> destination)
    {
        destination = destination[..a.Length];
        int i = 0;
        for (; i <= a.Length - Width; i += Width)
        {
            Store(Load(a, i) * factor, destination, i);
        }

        for (; i < a.Length; i++)
        {
            destination[i] = factor * a[i];
        }
    }

    /// <summary>destination = a + factor · b</summary>
    [MethodImpl(Hot)]
    public static void AddScaled(ReadOnlySpan<double> a, double factor, ReadOnlySpan<double> b, Span<double> destination)
    {
        b = b[..a.Length];
        destination = destination[..a.Length];
        var factors = Vector512.Create(factor);
        int i = 0;
        for (; i <= a.Length - Width; i += Width)
        {
            Store(Fma(factors, Load(b, i), Load(a, i)), destination, i);
        }

        for (; i < a.Length; i++)
        {
            destination[i] = a[i] + factor * b[i];
        }
    }

    /// <summary>destination = a - b</summary>
    public static void Subtract(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> destination) =>
        AddScaled(a, -1, b, destination);

    private static double RescaledNorm(ReadOnlySpan<double> a)
    {
        double largest = 0, squares = 0;
        foreach (double component in a)
        {
            largest = Math.Max(largest, Math.Abs(component));
        }

        if (largest is 0 or double.PositiveInfinity)
        {
            return largest;
        }

        foreach (double component in a)
        {
            squares += component / largest * (component / largest);
        }

        return largest * Math.Sqrt(squares);
    }
}
