namespace Descent.Numerics;

/// <summary>Student's t distribution, by the formulas of Abramowitz and Stegun, section 26.7.</summary>
internal static class StudentT
{
    /// <summary>The 97.5% point of the normal distribution.</summary>
    public const double Normal95 = 1.959963984540054;

    // From here on the expansion in 1/ν is right to 12 digits.
    private const int ManyDegrees = 300;

    /// <summary>The t for which P(|T| ≤ t) = 0.95; NaN without a degree of freedom.</summary>
    public static double Quantile95(int degrees)
    {
        if (degrees < 1)
        {
            return double.NaN;
        }

        if (degrees >= ManyDegrees)
        {
            return Expansion(degrees);
        }

        // Bisection on the angle θ = atan(t / √ν).
        double low = 0;
        double high = Math.PI / 2;
        while (high - low > 2 * Rounding.Epsilon * high)
        {
            double middle = (low + high) / 2;
            if (Probability(middle, degrees) < 0.95)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return Math.Sqrt(degrees) * Math.Tan(high);
    }

    // Formulas 26.7.3 and 26.7.4.
    private static double Probability(double angle, int degrees)
    {
        (double sine, double cosine) = Math.SinCos(angle);
        bool isOdd = degrees % 2 == 1;
        double term = isOdd ? cosine : 1;
        double sum = 0;
        for (int power = isOdd ? 1 : 0; power <= degrees - 2; power += 2)
        {
            sum += term;
            term *= cosine * cosine * (power + 1) / (power + 2);
        }

        return isOdd ? 2 / Math.PI * (angle + sine * sum) : sine * sum;
    }

    // Formula 26.7.5.
    private static double Expansion(double degrees)
    {
        const double x = Normal95;
        const double s = x * x;
        const double first = x * (s + 1) / 4;
        const double second = x * ((5 * s + 16) * s + 3) / 96;
        const double third = x * (((3 * s + 19) * s + 17) * s - 15) / 384;
        const double fourth = x * ((((79 * s + 776) * s + 1482) * s - 1920) * s - 945) / 92160;
        return x + (first + (second + (third + fourth / degrees) / degrees) / degrees) / degrees;
    }
}
