using Descent.Numerics;

namespace Descent.Engine;

/// <summary>Gradients from values: second order, and fourth order near a minimum. No probe leaves the bounds.</summary>
internal sealed class FiniteDifferences(ValueFunction function, Bounds bounds, double[] start, double tolerance)
{
    private const double LargestRelativeStep = 1e-2;
    private const double MostShortening = 1e-3;
    private const int DomainRetries = 10;

    private readonly double[] probe = new double[start.Length];
    private readonly double[] steps = new double[start.Length];
    private double latestBend;
    private double refineBelow = double.NaN;

    /// <summary>The norm of the rounding error in the latest estimate.</summary>
    public double Uncertainty { get; private set; }

    /// <summary>The most that any slope has changed between two probes.</summary>
    public double Bend { get; private set; }

    public void Estimate(ReadOnlySpan<double> x, double value, Span<double> gradient)
    {
        if (!double.IsFinite(value))
        {
            gradient.Fill(double.NaN);
            return;
        }

        x.CopyTo(probe);

        // The cube root of the rounding in f balances rounding against truncation, also when f holds a large constant.
        double relativeStep = Math.Min(Math.Cbrt(Rounding.Epsilon * Math.Max(1, Math.Abs(value))), LargestRelativeStep);
        double freeSquares = 0, inverseSquares = 0;
        for (int i = 0; i < x.Length; i++)
        {
            gradient[i] = FirstEstimate(i, value, relativeStep * Magnitude(i, x[i]));
            if (ShorterStep(i, value, relativeStep) is { } shorter)
            {
                gradient[i] = FirstEstimate(i, value, shorter);
            }

            if (steps[i] != 0 && !bounds.Blocks(i, x[i], -gradient[i]))
            {
                freeSquares += gradient[i] * gradient[i];
                inverseSquares += 1 / (steps[i] * steps[i]);
            }
        }

        Uncertainty = Rounding.Epsilon * Math.Abs(value) * Math.Sqrt(inverseSquares);
        double norm = Math.Sqrt(freeSquares);
        refineBelow = double.IsNaN(refineBelow) ? Math.Max(1e-3 * norm, 100 * tolerance) : refineBelow;
        if (norm <= refineBelow)
        {
            Refine(value, gradient);
        }
    }

    // A small start tells the variable's scale, but one that is nearly zero tells nothing.
    private double Magnitude(int i, double value)
    {
        double typical = Math.Abs(start[i]) is > 1e-12 and < 1 ? Math.Abs(start[i]) : 1;
        return Math.Max(Math.Abs(value), typical);
    }

    // A variable may have become far smaller than its start. If f bends much more over the step than rounding needs, the step follows it down.
    private double? ShorterStep(int i, double value, double relativeStep)
    {
        double share = Math.Max(Math.Sqrt(Rounding.WorstNoise * Math.Abs(value) / (latestBend * steps[i])), MostShortening);
        double shorter = Math.Max(share * steps[i], relativeStep * Math.Abs(probe[i]));
        return shorter < steps[i] / 10 ? shorter : null;
    }

    private double FirstEstimate(int i, double value, double step)
    {
        steps[i] = Math.Min(step, Math.Max(Below(i), Above(i)) / 2);
        if (probe[i] + steps[i] == probe[i])
        {
            steps[i] = 0;
            return 0;
        }

        double derivative = Derivative(i, value, steps[i]);
        for (int retry = 0; retry < DomainRetries && !double.IsFinite(derivative); retry++)
        {
            steps[i] /= 16;
            derivative = Derivative(i, value, steps[i]);
        }

        return derivative;
    }

    // Richardson: (4 D(h/2) - D(h)) / 3 cancels the h² term.
    private void Refine(double value, Span<double> gradient)
    {
        for (int i = 0; i < gradient.Length; i++)
        {
            double finer = steps[i] == 0 ? double.NaN : Derivative(i, value, steps[i] / 2);
            gradient[i] = double.IsFinite(finer) ? (4 * finer - gradient[i]) / 3 : gradient[i];
        }
    }

    // The slope at x of the parabola through x and two probes: one on each side, or both on the roomier one.
    private double Derivative(int i, double value, double step)
    {
        bool central = Math.Min(Below(i), Above(i)) >= steps[i];
        double near = Above(i) >= Below(i) ? step : -step;
        (double a, double slopeToA) = Secant(i, value, near);
        (double b, double slopeToB) = Secant(i, value, central ? -near : 2 * near);
        latestBend = double.IsFinite(slopeToA - slopeToB) ? Math.Abs(slopeToA - slopeToB) : 0;
        Bend = Math.Max(Bend, latestBend);
        return (slopeToA * b - slopeToB * a) / (b - a);
    }

    private (double Offset, double Slope) Secant(int i, double value, double offset)
    {
        double centre = probe[i];
        probe[i] = bounds.Clamp(i, centre + offset);
        double actual = probe[i] - centre;
        double rise = function(probe) - value;
        probe[i] = centre;
        return (actual, rise / actual);
    }

    private double Below(int i) => probe[i] - bounds.Lower(i);

    private double Above(int i) => bounds.Upper(i) - probe[i];
}
