namespace Reproduce.WithoutGradients;

/// <summary>MATLAB 5's rand from its start-up state: subtract-with-borrow, masked by a shift register.</summary>
internal static class MatlabUniform
{
    private const long Modulus = 1L << 53;

    public static uint Scramble(uint word)
    {
        word ^= word << 13;
        word ^= word >> 17;
        return word ^ (word << 5);
    }

    public static IEnumerable<double> Draws()
    {
        uint word = 1u << 31;
        long[] table = FillTable(word);
        long borrow = 0;
        for (int i = 0; ; i = (i + 1) % 32)
        {
            long difference = table[(i + 20) % 32] - table[(i + 5) % 32] - borrow;
            borrow = difference < 0 ? 1 : 0;
            table[i] = difference + borrow * Modulus;
            long mask = word;
            word = Scramble(word);
            mask |= (long)(word & 0xFFFFF) << 32;
            yield return table[i] == 0
                ? (double)mask / Modulus
                : BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits((double)table[i] / Modulus) ^ mask);
        }
    }

    private static long[] FillTable(uint word)
    {
        long[] table = new long[32];
        for (int bit = 0; bit < 32 * 53; bit++)
        {
            word = Scramble(word);
            table[bit / 53] = (table[bit / 53] << 1) | ((word >> 19) & 1);
        }

        return table;
    }
}
