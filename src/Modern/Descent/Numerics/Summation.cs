using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Descent.Numerics;

internal static class Summation
{
    /// <summary>Σ aᵢ, added in the same order on every processor.</summary>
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

    /// <summary>The sum of the eight lanes, added in the same order on every processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Vector512<double> lanes)
    {
        Vector256<double> four = lanes.GetLower() + lanes.GetUpper();
        Vector128<double> two = four.GetLower() + four.GetUpper();
        return two[0] + two[1];
    }
}
