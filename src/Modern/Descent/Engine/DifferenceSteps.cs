using Descent.Numerics;

namespace Descent.Engine;

/// <summary>What two probes of one variable have shown.</summary>
/// <param name="Step">The distance of the nearer probe.</param>
/// <param name="Derivative">The slope at the centre of the parabola through the three points.</param>
/// <param name="SlopeChange">The difference between the slopes of the two secants.</param>
/// <param name="LowestRise">The lower of the probes' values, less the centre's.</param>
/// <param name="LargestChange">The larger distance between a probe's value and the centre's.</param>
internal readonly record struct Difference(
    double Step,
    double Derivative,
    double SlopeChange,
    double LowestRise,
    double LargestChange);

/// <summary>
/// Finds, and remembers, a step for each variable's finite differences: long enough for f to change by much more than
/// its rounding, and short enough for f to be nearly a parabola. Neither depends on the units of f or of the variable.
/// The idea is that of Gill, Murray, Saunders and Wright, SIAM J. Sci. Stat. Comput. 4, 1983.
/// </summary>
internal sealed class DifferenceSteps(double[] start)
{
    // A step beyond this share of its variable is no longer local, and is taken only if f shows nothing nearer.
    private const double LocalShare = 1e-2;
    private const double FarthestShare = 1e12;

    // A change of f is visible at this many times its rounding, and gives four digits at that many.
    private const double Visible = 30;
    private const double Accurate = 1e4;

    // A step is shortened when its second difference is this share of f, far more than rounding calls for. It keeps a
    // thousandth of its first length, as f may carry more rounding than its size shows, unless the probes are so far
    // out that they change f by a hundredth of all that is known of it.
    private const double NeedlessBend = 1e-6;
    private const double MostShortening = 1e-3;
    private const double WildBend = 1e-2;

    // Near a kink, a step this short still gives some six digits.
    private const double ShortShare = 1e-9;

    private const double DomainRetreat = 16;

    // The cube root of ε balances rounding against truncation in a central difference.
    private static readonly double UsualShare = Math.Cbrt(Rounding.Epsilon);

    private readonly double[] remembered = Array.ConvertAll(start, value => UsualShare * Typical(value));
    private readonly Adjustment[] adjustments = new Adjustment[start.Length];
    private readonly bool[] isIgnored = new bool[start.Length];
    private double firstValue = double.NaN;

    private enum Adjustment
    {
        None,
        Shortened,
        Lengthened,
        LengthenedFromNoChange,
        Retreated,
        Final,
    }

    /// <summary>Whether to give up accuracy for steps that seldom straddle a kink.</summary>
    public bool AreShort { get; set; }

    /// <summary>The step to begin with at a new point.</summary>
    public double First(int variable, double x)
    {
        adjustments[variable] = Adjustment.None;
        return AreShort ? ShortShare * Size(variable, x) : Math.Max(remembered[variable], UsualShare * Math.Abs(x));
    }

    public bool IsLocal(int variable, double x, double step) => step <= LocalShare * Size(variable, x);

    /// <summary>A better step than the one that gave this difference, or null if it will do.</summary>
    public double? Improve(int variable, double x, double value, in Difference difference)
    {
        firstValue = double.IsNaN(firstValue) ? value : firstValue;
        if (!double.IsFinite(difference.Derivative))
        {
            adjustments[variable] = Adjustment.Retreated;
            remembered[variable] = Math.Min(remembered[variable], UsualShare * Typical(start[variable]));
            return difference.Step / DomainRetreat;
        }

        double? step = Lengthened(variable, x, value, difference) ?? Shortened(variable, x, value, difference);
        if (step is { } better && !AreShort)
        {
            remembered[variable] = better;
        }

        return step;
    }

    /// <summary>
    /// Notes that no step could be found at which f changes, so that the search is not made at every point.
    /// </summary>
    public void GiveUp(int variable)
    {
        isIgnored[variable] = true;
        remembered[variable] = UsualShare * Typical(start[variable]);
    }

    private static double Typical(double start) => start == 0 ? 1 : Math.Min(Math.Abs(start), 1);

    private double Size(int variable, double x) => Math.Max(Math.Abs(x), Typical(start[variable]));

    private double? Lengthened(int variable, double x, double value, in Difference difference)
    {
        ref Adjustment adjustment = ref adjustments[variable];
        isIgnored[variable] &= difference.LargestChange == 0;
        if (adjustment is Adjustment.Final or Adjustment.Retreated || isIgnored[variable])
        {
            return null;
        }

        double step = difference.Step;
        if (difference.LargestChange == 0)
        {
            adjustment = Adjustment.LengthenedFromNoChange;
            return step < FarthestShare * Math.Max(Math.Abs(x), 1) ? Visible * step : null;
        }

        // The first change to be seen may be a single step of a staircase, as when f is rounded to a few decimals.
        if (adjustment == Adjustment.LengthenedFromNoChange && IsLocal(variable, x, step))
        {
            adjustment = Adjustment.Final;
            return Math.Min(Visible * step, LocalShare * Size(variable, x));
        }

        double roundings = difference.LargestChange / (Rounding.Epsilon * Math.Abs(value));
        double longer = Math.Min(step * Math.Sqrt(Visible * Accurate / roundings), LocalShare * Size(variable, x));
        if (roundings < Visible)
        {
            longer = Math.Max(longer, Math.Sqrt(Visible) * step);
        }

        if (roundings >= Accurate || longer < 2 * step)
        {
            return null;
        }

        adjustment = Adjustment.Lengthened;
        return longer;
    }

    private double? Shortened(int variable, double x, double value, in Difference difference)
    {
        if (adjustments[variable] is not (Adjustment.None or Adjustment.Shortened or Adjustment.Retreated))
        {
            return null;
        }

        // The second difference goes with the square of the step.
        double bend = difference.SlopeChange * difference.Step;
        double share = Math.Max(Math.Sqrt(NeedlessBend * Math.Abs(value) / bend) / 10, MostShortening);
        double known = Math.Max(Math.Abs(value), Math.Abs(firstValue - value));
        bool isWild = known > 0 && bend > WildBend * known;
        double least = isWild ? 0 : MostShortening * UsualShare * Typical(start[variable]);
        double shorter = Math.Max(share * difference.Step, Math.Max(least, UsualShare * Math.Abs(x)));
        if (!(shorter < difference.Step / 10))
        {
            return null;
        }

        if (adjustments[variable] == Adjustment.None)
        {
            adjustments[variable] = Adjustment.Shortened;
        }

        return shorter;
    }
}
