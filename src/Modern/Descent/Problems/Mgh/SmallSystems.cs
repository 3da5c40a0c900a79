using static System.Math;
using static Descent.Problems.Mgh.RowByRow;

namespace Descent.Problems.Mgh;

/// <summary>The residuals of the problems in a few variables that need no measured data.</summary>
internal static class SmallSystems
{
    public static double Rosenbrock(int i, ReadOnlySpan<double> x, Span<double> slopes) => i == 1
        ? Row(10 * (x[1] - x[0] * x[0]), slopes, -20 * x[0], 10)
        : Row(1 - x[0], slopes, -1, 0);

    public static double FreudensteinRoth(int i, ReadOnlySpan<double> x, Span<double> slopes) => i == 1
        ? Row(-13 + x[0] + ((5 - x[1]) * x[1] - 2) * x[1], slopes, 1, (10 - 3 * x[1]) * x[1] - 2)
        : Row(-29 + x[0] + ((x[1] + 1) * x[1] - 14) * x[1], slopes, 1, (3 * x[1] + 2) * x[1] - 14);

    public static double PowellBadlyScaled(int i, ReadOnlySpan<double> x, Span<double> slopes) => i == 1
        ? Row(1e4 * x[0] * x[1] - 1, slopes, 1e4 * x[1], 1e4 * x[0])
        : Row(Exp(-x[0]) + Exp(-x[1]) - 1.0001, slopes, -Exp(-x[0]), -Exp(-x[1]));

    public static double BrownBadlyScaled(int i, ReadOnlySpan<double> x, Span<double> slopes) => i switch
    {
        1 => Row(x[0] - 1e6, slopes, 1, 0),
        2 => Row(x[1] - 2e-6, slopes, 0, 1),
        _ => Row(x[0] * x[1] - 2, slopes, x[1], x[0]),
    };

    public static double Beale(int i, ReadOnlySpan<double> x, Span<double> slopes)
    {
        double target = 3 * (1 - Pow(0.5, i));
        double lowerPower = Pow(x[1], i - 1);
        double gap = 1 - lowerPower * x[1];
        return Row(target - x[0] * gap, slopes, -gap, i * x[0] * lowerPower);
    }

    public static double JennrichSampson(int i, ReadOnlySpan<double> x, Span<double> slopes)
    {
        double first = Exp(i * x[0]);
        double second = Exp(i * x[1]);
        return Row(2 + 2 * i - first - second, slopes, -i * first, -i * second);
    }

    public static double HelicalValley(int i, ReadOnlySpan<double> x, Span<double> slopes)
    {
        // The angle runs from -1/4 to 3/4 of a turn, so that its cut is away from the start.
        double turns = Atan2(x[1], x[0]) / Tau;
        turns = turns < -0.25 ? turns + 1 : turns;
        double radius = double.Hypot(x[0], x[1]);
        double twist = 100 / (Tau * radius * radius);
        return i switch
        {
            1 => Row(10 * (x[2] - 10 * turns), slopes, twist * x[1], -twist * x[0], 10),
            2 => Row(10 * (radius - 1), slopes, 10 * x[0] / radius, 10 * x[1] / radius, 0),
            _ => Row(x[2], slopes, 0, 0, 1),
        };
    }

    public static double Gulf(int i, ReadOnlySpan<double> x, Span<double> slopes)
    {
        double t = i / 100.0;
        double gap = 25 + Pow(-50 * Log(t), 2.0 / 3) - x[1];
        double exponent = Pow(Abs(gap), x[2]) / x[0];
        double decay = Exp(-exponent);
        double slope = decay == 0 ? 0 : decay * exponent;
        return gap == 0
            ? Row(decay - t, slopes, 0, 0, 0)
            : Row(decay - t, slopes, slope / x[0], slope * x[2] / gap, -slope * Log(Abs(gap)));
    }

    public static double Box(int i, ReadOnlySpan<double> x, Span<double> slopes)
    {
        double t = i / 10.0;
        double first = Exp(-t * x[0]);
        double second = Exp(-t * x[1]);
        double target = Exp(-t) - Exp(-i);
        return Row(first - second - x[2] * target, slopes, -t * first, t * second, -target);
    }

    public static double PowellSingular(int i, ReadOnlySpan<double> x, Span<double> slopes)
    {
        double inner = x[1] - 2 * x[2];
        double outer = x[0] - x[3];
        return i switch
        {
            1 => Row(x[0] + 10 * x[1], slopes, 1, 10, 0, 0),
            2 => Row(Sqrt(5) * (x[2] - x[3]), slopes, 0, 0, Sqrt(5), -Sqrt(5)),
            3 => Row(inner * inner, slopes, 0, 2 * inner, -4 * inner, 0),
            _ => Row(Sqrt(10) * outer * outer, slopes, 2 * Sqrt(10) * outer, 0, 0, -2 * Sqrt(10) * outer),
        };
    }

    public static double Wood(int i, ReadOnlySpan<double> x, Span<double> slopes) => i switch
    {
        1 => Row(10 * (x[1] - x[0] * x[0]), slopes, -20 * x[0], 10, 0, 0),
        2 => Row(1 - x[0], slopes, -1, 0, 0, 0),
        3 => Row(Sqrt(90) * (x[3] - x[2] * x[2]), slopes, 0, 0, -2 * Sqrt(90) * x[2], Sqrt(90)),
        4 => Row(1 - x[2], slopes, 0, 0, -1, 0),
        5 => Row(Sqrt(10) * (x[1] + x[3] - 2), slopes, 0, Sqrt(10), 0, Sqrt(10)),
        _ => Row(Sqrt(0.1) * (x[1] - x[3]), slopes, 0, Sqrt(0.1), 0, -Sqrt(0.1)),
    };

    public static double BrownDennis(int i, ReadOnlySpan<double> x, Span<double> slopes)
    {
        double t = i / 5.0;
        double first = x[0] + t * x[1] - Exp(t);
        double second = x[2] + x[3] * Sin(t) - Cos(t);
        return Row(first * first + second * second, slopes, 2 * first, 2 * first * t, 2 * second, 2 * second * Sin(t));
    }

    public static double Biggs(int i, ReadOnlySpan<double> x, Span<double> slopes)
    {
        double t = i / 10.0;
        double first = Exp(-t * x[0]);
        double second = Exp(-t * x[1]);
        double third = Exp(-t * x[4]);
        double value = x[2] * first - x[3] * second + x[5] * third - (Exp(-t) - 5 * Exp(-i) + 3 * Exp(-4 * t));
        return Row(value, slopes, -t * x[2] * first, t * x[3] * second, first, -second, -t * x[5] * third, third);
    }

    public static double Watson(int i, ReadOnlySpan<double> x, Span<double> slopes)
    {
        if (i >= 30)
        {
            slopes.Clear();
            return i == 30 ? Row(x[0], slopes, 1) : Row(x[1] - x[0] * x[0] - 1, slopes, -2 * x[0], 1);
        }

        // The residual of p' = p² + 1 at t, for the polynomial p whose coefficients are x.
        double t = i / 29.0;
        double polynomial = 0;
        double derivative = 0;
        double power = 1;
        for (int j = x.Length - 1; j >= 0; j--)
        {
            derivative = derivative * t + polynomial;
            polynomial = polynomial * t + x[j];
        }

        for (int j = 0; j < x.Length; j++, power *= t)
        {
            slopes[j] = power * (j / t - 2 * polynomial);
        }

        return derivative - polynomial * polynomial - 1;
    }
}
