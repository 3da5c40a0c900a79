using System.Globalization;

namespace LegacyPort.Runtimes;

/// <summary>
/// <c>%f</c> in Microsoft's runtimes before Visual Studio 2015: the value is rounded to 17 significant digits,
/// padded with zeros, and rounded again, half up, to six decimals.
/// </summary>
internal static class MicrosoftFixedPoint
{
    private const int SignificantDigits = 17;
    private const int Decimals = 6;

    // Below 1e8 the first rounding keeps nine decimals, so it moves a value by at most 0.0005 millionths.
    private const double KeepsNineDecimals = 1e8;
    private const double NearHalf = 0.001;

    /// <returns>The number of bytes used. Bytes beyond them may be overwritten.</returns>
    public static int Write(double value, Span<byte> destination)
    {
        double magnitude = Math.Abs(value);
        double millionths = (magnitude - Math.Floor(magnitude)) * 1e6;
        bool isClearOfTies = Math.Abs(millionths - Math.Floor(millionths) - 0.5) > NearHalf;
        if (magnitude < KeepsNineDecimals && isClearOfTies)
        {
            return FixedPoint.Write(value, destination);
        }

        destination[0] = (byte)'-';
        int signLength = double.IsNegative(value) ? 1 : 0;
        return signLength + (double.IsFinite(value)
            ? WriteRoundedTwice(magnitude, destination[signLength..])
            : WriteName(value, destination[signLength..]));
    }

    private static int WriteName(double value, Span<byte> destination)
    {
        ReadOnlySpan<byte> name = "1.#INF00"u8;
        if (double.IsNaN(value))
        {
            name = double.IsNegative(value) ? "1.#IND00"u8 : "1.#QNAN0"u8;
        }

        name.CopyTo(destination);
        return name.Length;
    }

    private static int WriteRoundedTwice(double magnitude, Span<byte> destination)
    {
        // d.ddddddddddddddddE+ddd
        Span<byte> scientific = stackalloc byte[SignificantDigits + 6];
        magnitude.TryFormat(scientific, out _, "E16", CultureInfo.InvariantCulture);
        int exponent = int.Parse(scientific[(SignificantDigits + 2)..], CultureInfo.InvariantCulture);

        // The digits in their places, with one in front for a carry. No value below 1e-7 comes here.
        int point = Math.Max(exponent, 0) + 2;
        Span<byte> digits = stackalloc byte[point + Decimals + 1 + SignificantDigits];
        digits.Fill((byte)'0');
        int leading = point - 1 - exponent;
        digits[leading] = scientific[0];
        scientific.Slice(2, SignificantDigits - 1).CopyTo(digits[(leading + 1)..]);

        if (digits[point + Decimals] >= '5')
        {
            Span<byte> kept = digits[..(point + Decimals)];
            int carriedTo = kept.LastIndexOfAnyExcept((byte)'9');
            kept[carriedTo]++;
            kept[(carriedTo + 1)..].Fill((byte)'0');
        }

        Span<byte> whole = digits[(digits[0] == '0' ? 1 : 0)..point];
        whole.CopyTo(destination);
        destination[whole.Length] = (byte)'.';
        digits.Slice(point, Decimals).CopyTo(destination[(whole.Length + 1)..]);
        return whole.Length + 1 + Decimals;
    }
}
