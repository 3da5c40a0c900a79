using System.Numerics;

namespace Descent.Numerics;

/// <summary>
/// A small value that is left by cancellation has the rounding error of the large ones that it came from. That shows in
/// its trailing zero bits, as does the precision of a value that was computed as a float.
/// </summary>
internal static class LowestSetBit
{
    /// <summary>How many values must end in zeros before that is believed, since one may do so by chance.</summary>
    public const int ValuesNeeded = 6;

    private const int FractionBits = 52;

    /// <summary>The worth of the lowest bit that is set in a normal number.</summary>
    public static double Of(double value)
    {
        int zeros = Math.Min(FractionBits, BitOperations.TrailingZeroCount(BitConverter.DoubleToInt64Bits(value)));
        return Math.ScaleB(1, Math.ILogB(value) - FractionBits + zeros);
    }
}
