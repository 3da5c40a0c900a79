using System.Numerics;

namespace Descent.Numerics;

/// <summary>A small value left by cancellation has the rounding error of the large ones it came from, which shows in its trailing zero bits.</summary>
internal static class Grain
{
    /// <summary>How many values must share a grain before it is believed; one may end in zeros by chance.</summary>
    public const int Witnesses = 6;

    /// <summary>The worth of the lowest bit that is set in a normal number.</summary>
    public static double Of(double value) =>
        Math.ScaleB(1, Math.ILogB(value) - 52 + Math.Min(52, BitOperations.TrailingZeroCount(BitConverter.DoubleToInt64Bits(value))));
}
