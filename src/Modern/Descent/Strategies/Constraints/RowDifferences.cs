using Descent.Numerics;

namespace Descent.Strategies.Constraints;

/// <summary>
/// The gradient of one constraint from its values. The engine's differences take a function's rounding from its value,
/// but a constraint is near zero just where it matters; so these take it from the size of its terms.
/// </summary>
internal sealed class RowDifferences(ValueFunction function, Bounds bounds)
{
    // A step is changed by this factor, at most so often, if a variable's scale proves wrong.
    private const double Rescaling = 1e3;
    private const int MostRescalings = 5;

    // As a share of the terms: a change too small to give a slope, and one too large to be local.
    private const double InvisibleShare = 1e4 * Rounding.Epsilon;
    private const double WildShare = 1e-2;

    // A widened probe is believed only if its slope explains the change to within this share.
    private const double LargestMisfit = 0.1;

    // The cube root of ε balances rounding against truncation.
    private static readonly double RelativeStep = Math.Cbrt(Rounding.Epsilon);

    // Where no step has shown an effect, the search for one is not repeated.
    private readonly HashSet<int> withoutEffect = [];
    private double[] x = [];
    private double value;
    private double terms;

    public double[] Gradient(double[] point, double[] scales)
    {
        x = point;
        value = function(x);
        Probe[] probes = [.. scales.Select((scale, j) => Measure(j, RelativeStep * scale))];
        double[] slopes = Array.ConvertAll(probes, probe => double.IsFinite(probe.Slope) ? probe.Slope : 0);
        terms = Math.Abs(value) + Componentwise.AbsoluteDot(slopes, x);
        return [.. probes.Select((probe, j) => IsInvisible(probe) ? Widened(j, probe) : Shortened(j, probe))];
    }

    private double Widened(int variable, Probe first)
    {
        Probe probe = first;
        for (int count = 0; count < MostRescalings && !withoutEffect.Contains(variable); count++)
        {
            probe = Measure(variable, probe.Step * Rescaling);
            if (!IsInvisible(probe))
            {
                return probe.Misfit <= LargestMisfit * probe.Change ? probe.Slope : first.Slope;
            }
        }

        withoutEffect.Add(variable);
        return first.Slope;
    }

    private double Shortened(int variable, Probe probe)
    {
        for (int count = 0; count < MostRescalings && IsWild(probe); count++)
        {
            double step = probe.Step / Rescaling;
            if (step < InvisibleShare * Math.Abs(x[variable]))
            {
                break;
            }

            probe = Measure(variable, step);
        }

        bool isOnlyRounding = Math.Abs(probe.Slope * probe.Step) <= Rounding.UsualNoise * (terms + probe.Change);
        return isOnlyRounding ? 0 : probe.Slope;
    }

    private bool IsInvisible(Probe probe) => probe.Change < InvisibleShare * terms;

    private bool IsWild(Probe probe) =>
        !double.IsFinite(probe.Change) || (terms > 0 && probe.Change > WildShare * terms);

    private Probe Measure(int variable, double step)
    {
        var stencil = Stencil.Within(bounds, variable, x[variable], step);
        double first = Rise(variable, stencil.First);
        double second = Rise(variable, stencil.Second);
        double slope = stencil.Slope(first, second);
        double misfit = Math.Abs(second - slope * stencil.Second);
        return new Probe(step, slope, Math.Max(Math.Abs(first), Math.Abs(second)), misfit);
    }

    private double Rise(int variable, double offset)
    {
        double centre = x[variable];
        x[variable] = bounds.Clamp(variable, centre + offset);
        double rise = function(x) - value;
        x[variable] = centre;
        return rise;
    }

    /// <summary>The step asked for, the slope, the larger change, and what the slope leaves unexplained.</summary>
    private readonly record struct Probe(double Step, double Slope, double Change, double Misfit);
}
