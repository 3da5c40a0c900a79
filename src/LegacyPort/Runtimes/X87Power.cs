namespace LegacyPort.Runtimes;

/// <summary>
/// pow(x, 2) by the x87's route, 2^(2 log2 |x|), which can differ from x * x in the last bits. The instructions
/// FYL2X and F2XM1 round to the 64 bits of a register; the sums round to 53, the precision that Windows sets.
/// </summary>
internal static class X87Power
{
    private const int RegisterBits = 64;

    // The logarithm is tabulated at the multiples of 1/128 from 0.75 to 1.5.
    private const int NodesPerUnit = 128;
    private const int FirstNode = 96;
    private const int LastNode = 192;

    // Terms of atanh(s) that reach 104 bits: |s| <= 1/3 for the table, and |s| <= 1/384 between its nodes.
    private const int TermsForTable = 34;
    private const int TermsBetweenNodes = 6;

    private static readonly DoubleDouble[] OddReciprocals =
        [.. Enumerable.Range(0, TermsForTable).Select(k => (DoubleDouble)1 / (2 * k + 1))];

    private static readonly DoubleDouble[] NodeLogarithms =
    [
        .. Enumerable.Range(FirstNode, LastNode - FirstNode + 1)
            .Select(k => LogOfRatio(k, NodesPerUnit, TermsForTable)),
    ];

    private static readonly DoubleDouble Ln2 = LogOfRatio(2, 1, TermsForTable);
    private static readonly DoubleDouble TwoOverLn2 = 2 / Ln2;

    public static double Square(double x)
    {
        if (x == 0 || !double.IsFinite(x))
        {
            return x * x;
        }

        // |x| = mantissa 2^scale. A mantissa in [0.75, 1.5) keeps the logarithm's relative accuracy near x = 1.
        int scale = Math.ILogB(x);
        double mantissa = Math.ScaleB(Math.Abs(x), -scale);
        if (mantissa >= 1.5)
        {
            mantissa /= 2;
            scale++;
        }

        // FYL2X, then the split into a whole power of two and a fraction within a half of zero.
        DoubleDouble exactExponent = TwoOverLn2 * Log(mantissa) + 2 * scale;
        DoubleDouble exponent = RoundToRegister(exactExponent);
        double whole = NearestWhole(exponent);
        double fraction = (exponent - whole).High;

        // F2XM1. Without rounding, 2^fraction would be x^2 / 2^whole. The fraction is off by less than 1e-16,
        // so the first order in that error gives the exponential to full accuracy.
        DoubleDouble exactPower = (DoubleDouble)mantissa * Math.ScaleB(mantissa, 2 * scale - (int)whole);
        double fractionError = (fraction - (exactExponent - whole)).High;
        DoubleDouble powerLessOne = RoundToRegister(exactPower - 1 + exactPower.High * Ln2.High * fractionError);

        // FADD and FSCALE.
        return Math.ScaleB((powerLessOne + 1).High, (int)whole);
    }

    private static DoubleDouble Log(double mantissa)
    {
        double node = Math.Round(mantissa * NodesPerUnit);
        return NodeLogarithms[(int)node - FirstNode] + LogOfRatio(mantissa, node / NodesPerUnit, TermsBetweenNodes);
    }

    /// <summary>ln(a / b) = 2 atanh(s) = 2 (s + s^3/3 + s^5/5 + ...), where s = (a - b) / (a + b).</summary>
    private static DoubleDouble LogOfRatio(double a, double b, int terms)
    {
        DoubleDouble s = (a - b) / DoubleDouble.ExactSum(a, b);
        DoubleDouble square = s * s;
        DoubleDouble series = OddReciprocals[terms - 1];
        for (int k = terms - 2; k >= 0; k--)
        {
            series = series * square + OddReciprocals[k];
        }

        return (s + s) * series;
    }

    private static DoubleDouble RoundToRegister(DoubleDouble value)
    {
        if (value.Low == 0)
        {
            return value;
        }

        // A value just short of a power of two has that power as its high part, but lies in the binade below.
        bool fallsShort = double.IsNegative(value.Low) != double.IsNegative(value.High);
        double magnitude = Math.Abs(value.High);
        int leadingBit = Math.ILogB(fallsShort ? Math.BitDecrement(magnitude) : magnitude);
        double unit = Math.ScaleB(1, leadingBit - (RegisterBits - 1));
        return value with { Low = Math.Round(value.Low / unit) * unit };
    }

    private static double NearestWhole(DoubleDouble value)
    {
        double nearest = Math.Round(value.High);
        bool lowPartDecides = Math.Abs(value.High - nearest) == 0.5 && value.Low != 0;
        return lowPartDecides ? value.High + Math.CopySign(0.5, value.Low) : nearest;
    }
}
