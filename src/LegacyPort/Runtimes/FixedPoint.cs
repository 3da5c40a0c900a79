using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace LegacyPort.Runtimes;

/// <summary>C's <c>%f</c>: the exact value rounded to six decimals, ties to even.</summary>
internal static class FixedPoint
{
    /// <summary>A sign, the 309 digits of the largest double, the point and six decimals.</summary>
    public const int MaxLength = 317;

    private const int Million = 1_000_000;
    private const double TwoToThe63 = 9223372036854775808.0;

    /// <summary>The three ASCII digits of 0 to 999, the first in the lowest byte.</summary>
    private static readonly uint[] Triples = MakeTriples();

    /// <returns>The number of bytes used. Bytes beyond them may be overwritten.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Write(double value, Span<byte> destination)
    {
        // Signs in a vector are unpredictable, so the minus is written without a branch.
        destination[0] = (byte)'-';
        int length = (int)(BitConverter.DoubleToUInt64Bits(value) >> 63);
        double magnitude = Math.Abs(value);
        if (!(magnitude < TwoToThe63))
        {
            return length + WriteHuge(magnitude, destination[length..]);
        }

        long whole = double.ConvertToIntegerNative<long>(magnitude);
        uint millionths = RoundToMillionths(magnitude - whole);
        if (millionths == Million)
        {
            whole++;
            millionths = 0;
        }

        if (whole < 10)
        {
            destination[length++] = (byte)('0' + whole);
        }
        else
        {
            length += WriteWhole(whole, destination[length..]);
        }

        ulong decimals = '.' | ((ulong)Triples[millionths / 1000] << 8) | ((ulong)Triples[millionths % 1000] << 32);
        BinaryPrimitives.WriteUInt64LittleEndian(destination[length..], decimals);
        return length + 7;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint RoundToMillionths(double fraction)
    {
        double scaled = fraction * Million;
        double rounded = Math.Round(scaled);

        // Rounding the product can bring it to a half but never across one. There, its exact error decides.
        if (Math.Abs(scaled - rounded) == 0.5)
        {
            double error = Math.FusedMultiplyAdd(fraction, Million, -scaled);
            rounded = error == 0 ? rounded : scaled + Math.CopySign(0.5, error);
        }

        return (uint)double.ConvertToIntegerNative<int>(rounded);
    }

    private static int WriteWhole(long whole, Span<byte> destination)
    {
        whole.TryFormat(destination, out int length, default, CultureInfo.InvariantCulture);
        return length;
    }

    private static int WriteHuge(double magnitude, Span<byte> destination)
    {
        if (double.IsFinite(magnitude))
        {
            magnitude.TryFormat(destination, out int length, "F6", CultureInfo.InvariantCulture);
            return length;
        }

        (double.IsNaN(magnitude) ? "nan"u8 : "inf"u8).CopyTo(destination);
        return 3;
    }

    private static uint[] MakeTriples()
    {
        var triples = new uint[1000];
        for (uint i = 0; i < triples.Length; i++)
        {
            triples[i] = ('0' + (i / 100)) | (('0' + (i / 10 % 10)) << 8) | (('0' + (i % 10)) << 16);
        }

        return triples;
    }
}
