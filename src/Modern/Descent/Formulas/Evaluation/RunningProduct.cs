namespace Descent.Formulas.Evaluation;

/// <summary>A product that can leave out any one factor, even a zero, and does not overflow on the way.</summary>
internal struct RunningProduct()
{
    private double mantissa = 1;
    private long exponent, zeros;

    public readonly double Value => zeros > 0 ? 0 * mantissa : Scaled(mantissa, exponent);

    public void Include(double factor)
    {
        if (factor == 0)
        {
            zeros++;
            return;
        }

        (double digits, int power) = Split(factor);
        (mantissa, int carry) = Split(mantissa * digits);
        exponent += power + carry;
    }

    /// <summary>The product of all factors but this one.</summary>
    public readonly double Without(double factor)
    {
        (double digits, int power) = Split(factor == 0 ? 1 : factor);
        return zeros > (factor == 0 ? 1 : 0) ? 0 : Scaled(mantissa / digits, exponent - power);
    }

    private static (double Digits, int Power) Split(double value)
    {
        int power = Math.Abs(value) is (> 1e-100 and < 1e100) or double.PositiveInfinity or double.NaN ? 0 : Math.ILogB(value);
        return (power == 0 ? value : Math.ScaleB(value, -power), power);
    }

    private static double Scaled(double value, long power) => power == 0 ? value : Math.ScaleB(value, int.CreateSaturating(power));
}
