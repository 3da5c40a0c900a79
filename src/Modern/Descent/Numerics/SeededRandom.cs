using System.Runtime.CompilerServices;

namespace Descent.Numerics;

/// <summary>
/// Random numbers that depend on the seed alone, whatever the runtime's version. The generator and its constants are
/// SplitMix64: G. Steele, D. Lea and C. Flood, "Fast splittable pseudorandom number generators", OOPSLA 2014.
/// </summary>
/// <param name="seed">Chooses the sequence.</param>
/// <param name="stream">Tells apart two users of one seed, whose numbers must be unrelated.</param>
internal sealed class SeededRandom(int seed, int stream = 0)
{
    // 2⁶⁴ divided by the golden ratio.
    private const ulong Increment = 0x9E3779B97F4A7C15;

    private ulong state = Mix(((ulong)(uint)stream << 32) | (uint)seed);

    /// <summary>Uniform on [0, 1), from the top 53 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextDouble()
    {
        state += Increment;
        return Fraction(Mix(state));
    }

    /// <summary>A number on [0, 1) that is always the same for one key, and unrelated to that of any other.</summary>
    public static double Hash(float key) => Fraction(Mix(Increment + BitConverter.SingleToUInt32Bits(key)));

    /// <summary>Moves the lower half of [0, 1) to [-1, -½), which gives a random sign and a size from ½ to 1.</summary>
    public static double AwayFromZero(double draw) => draw + Math.Floor(draw - 0.5);

    /// <summary>A whole number from 0 to <paramref name="count"/> - 1.</summary>
    public int Next(int count) => (int)(NextDouble() * count);

    /// <summary>A standard normal number, by the transform of Box and Muller (1958).</summary>
    public double NextNormal()
    {
        double radius = Math.Sqrt(-2 * Math.Log(1 - NextDouble()));
        return radius * Math.Cos(Math.Tau * NextDouble());
    }

    private static double Fraction(ulong bits) => (long)(bits >> 11) * (1.0 / (1L << 53));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
