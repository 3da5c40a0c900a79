namespace LegacyPort.Runtimes;

/// <summary>
/// A number of about 106 bits, held as a double and its rounding error. The operations follow T. J. Dekker,
/// "A floating-point technique for extending the available precision", Numerische Mathematik 18 (1971).
/// </summary>
/// <param name="High">The nearest double.</param>
/// <param name="Low">The rest.</param>
internal readonly record struct DoubleDouble(double High, double Low)
{
    public static implicit operator DoubleDouble(double value) => new(value, 0);

    public static DoubleDouble operator -(DoubleDouble a) => new(-a.High, -a.Low);

    public static DoubleDouble operator -(DoubleDouble a, DoubleDouble b) => a + -b;

    public static DoubleDouble operator +(DoubleDouble a, DoubleDouble b)
    {
        DoubleDouble sum = ExactSum(a.High, b.High);
        return Normalised(sum.High, sum.Low + (a.Low + b.Low));
    }

    public static DoubleDouble operator *(DoubleDouble a, DoubleDouble b)
    {
        double product = a.High * b.High;
        double error = Math.FusedMultiplyAdd(a.High, b.High, -product);
        return Normalised(product, error + (a.High * b.Low + a.Low * b.High));
    }

    public static DoubleDouble operator /(DoubleDouble a, DoubleDouble b)
    {
        double quotient = a.High / b.High;
        DoubleDouble remainder = a - b * quotient;
        return Normalised(quotient, remainder.High / b.High);
    }

    /// <summary>Knuth's two-sum, which holds for operands of any size.</summary>
    public static DoubleDouble ExactSum(double a, double b)
    {
        double sum = a + b;
        double partOfB = sum - a;
        return new(sum, (a - (sum - partOfB)) + (b - partOfB));
    }

    private static DoubleDouble Normalised(double larger, double smaller)
    {
        double sum = larger + smaller;
        return new(sum, smaller - (sum - larger));
    }
}
