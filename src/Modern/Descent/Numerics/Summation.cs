using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Descent.Numerics;

/// <summary>Sums that round alike on every processor: in a fixed order, and with no fused operation.</summary>
internal static class Summation
{
    /// <summary>Σ aᵢ</summary>
    [MethodImpl(Lanes.Hot)]
    public static double Sum(ReadOnlySpan<double> a)
    {
        Vector512<double> sums = default;
        int i = 0;
        for (; i <= a.Length - Lanes.Width; i += Lanes.Width)
        {
            sums += Lanes.Load(a, i);
        }

        double sum = Sum(sums);
        for (; i < a.Length; i++)
        {
            sum += a[i];
        }

        return sum;
    }

    /// <summary>Σ aᵢ²</summary>
    [MethodImpl(Lanes.Hot)]
    public static double SumOfSquares(ReadOnlySpan<double> a)
    {
        Vector512<double> sums = default;
        for (int i = 0; i < a.Length; i += Lanes.Width)
        {
            Vector512<double> lanes = Lanes.LoadPadded(a, i);
            sums += lanes * lanes;
        }

        return Sum(sums);
    }

    /// <summary>The sum of the eight lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Vector512<double> lanes)
    {
        Vector256<double> four = lanes.GetLower() + lanes.GetUpper();
        Vector128<double> two = four.GetLower() + four.GetUpper();
        return two[0] + two[1];
    }
}
