using static System.FormattableString;

namespace Descent.Cli.Legacy;

/// <summary>
/// Tests whether a gradient belongs to a value: across a short interval in each variable, the derivative's mean by
/// Simpson's rule must be the slope of the secant. Unlike a difference quotient beside one derivative, this holds
/// at a minimum too, where the derivative is no larger than the quotient's error. One interval that agrees is
/// enough, since a wrong derivative is wrong at every length.
/// </summary>
internal sealed class GradientTest(IObjective objective, double[] x, Bounds box)
{
    // Each variable costs evaluations, so a large problem has both its ends tested, where formulas have their special
    // cases, and a sample between.
    private const int VariablesInEachPart = 50;

    // Half-lengths, in units of max(|x|, 1). Rounding spoils the short intervals and curvature the long ones.
    private static readonly double[] HalfLengths = [1e-3, 1e-2, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9];

    // Five digits of the largest derivative, and what f's last few digits do to a secant of the first length.
    private const double DerivativeTolerance = 1e-5;
    private const double ValueTolerance = 1e-11;

    private readonly double[] point = [.. x];
    private readonly double[] gradient = new double[x.Length];

    /// <summary>The first derivative that is wrong, in words, or null if none is.</summary>
    public string? FindFault()
    {
        // An odd stride meets both variables of a pair.
        int stride = (x.Length / VariablesInEachPart) | 1;
        for (int i = 0; i < x.Length; i++)
        {
            bool isSampled = i < VariablesInEachPart || i >= x.Length - VariablesInEachPart || i % stride == 0;
            if (isSampled && FaultIn(i) is { } fault)
            {
                return fault;
            }
        }

        return null;
    }

    private string? FaultIn(int i)
    {
        double unit = Math.Max(Math.Abs(x[i]), 1);
        string? fault = null;
        foreach (double halfLength in HalfLengths)
        {
            double a = box.Clamp(i, x[i] - halfLength * unit);
            double b = box.Clamp(i, x[i] + halfLength * unit);
            (double valueAtA, double slopeAtA) = Evaluate(i, a);
            (double valueAtB, double slopeAtB) = Evaluate(i, b);
            double secant = (valueAtB - valueAtA) / (b - a);
            if (!double.IsFinite(secant))
            {
                // The variable is fixed, or the interval leaves the function's domain.
                continue;
            }

            double mean = (slopeAtA + 4 * Evaluate(i, (a + b) / 2).Slope + slopeAtB) / 6;
            double allowed = DerivativeTolerance * Math.Max(Math.Abs(slopeAtA), Math.Abs(slopeAtB))
                + ValueTolerance * Math.Abs(valueAtA) / unit;
            if (Math.Abs(secant - mean) <= allowed)
            {
                return null;
            }

            fault ??= Invariant($"gradient1[{i}] is {mean:G6}, but differences of the value give {secant:G6}");
        }

        return fault;
    }

    private (double Value, double Slope) Evaluate(int i, double coordinate)
    {
        point[i] = coordinate;
        double value = objective.Evaluate(point, gradient);
        point[i] = x[i];
        return (value, gradient[i]);
    }
}
