namespace Descent.Cli.Legacy;

/// <summary>A hash of the bits of numbers. Each round is one-to-one, so no single change can go unseen.</summary>
internal static class Digest
{
    // 2^64 divided by the golden ratio: Knuth's multiplicative hash.
    private const ulong Multiplier = 0x9E3779B97F4A7C15;
    private const int Rotation = 29;

    public static ulong Of(ReadOnlySpan<double> numbers)
    {
        ulong digest = 0;
        foreach (double number in numbers)
        {
            ulong bits = BitConverter.DoubleToUInt64Bits(double.IsNaN(number) ? double.NaN : number);
            digest = ulong.RotateLeft(digest ^ bits, Rotation) * Multiplier;
        }

        return digest;
    }
}
