using Descent.Engine;
using Descent.Numerics;

namespace Descent.Judgement;

/// <summary>Tells whether the Newton step from a point is small enough to be the last, and takes it if so.</summary>
internal sealed class NewtonStepTest(Neighbourhood around)
{
    // A step below this share of each variable is negligible; taking it about doubles the digits.
    private const double ShortStep = 1e-5;

    // Its gain may be this many insignificant falls, ten digits down, since the step will take it.
    private const double LastGains = 1e4;

    // At a singular minimum Newton's method is only linear, and f is as good as final long before the variables are.
    private const double SingularStep = 1e-3;
    private const double SingularGains = 10;

    // Once f and the gain are both this share of an insignificant fall, how the step behaves no longer matters.
    private const double VanishedShare = 1e-8;

    // So far below the length of the probes, no kink can pass for curvature and the step need not be tried.
    private const double RoundingStep = 1e-9;

    // The share of f itself that a gain may be in an ill-conditioned valley, where a close fit has a tiny f.
    private const double ValleyGain = 1e-10;
    private const double ValleyCurvature = 1e-2;

    // On x^p with p > 2, a Newton step leaves from 1/4 to 1/e of the slope, and promises from 3/4 to 1/2 of f. On a
    // parabola it leaves none and promises all. At a kink the slope stays or is reversed.
    private const double ParabolaSlope = 0.05;
    private const double LeastSingularSlope = 0.2;
    private const double MostSingularSlope = 0.4;
    private const double SmoothSlope = 0.7;
    private const double LeastShareOfValue = 0.45;
    private const double MostSingularShareOfValue = 0.8;

    private Run Run => around.Run;

    private Yardstick Yardstick => around.Yardstick;

    private double Value => around.Centre.Value;

    public bool IsSignificant(double gain) => gain > Yardstick.Margin * Yardstick.Negligible(Value);

    public bool MayBeFinal(ConjugateDirections directions)
    {
        bool isHeadingForZero = directions.Gain >= LeastShareOfValue * Math.Abs(Value);
        bool isAboveTolerance = around.Centre.GradientNorm > Run.Options.Tolerance;
        return directions.Gain <= LastGains * Yardstick.Insignificant(Value) + Yardstick.Margin * Yardstick.Noise(Value)
            && !isAboveTolerance
            && !directions.IsObstructed
            && (isHeadingForZero || HasVanished(directions) || !ChangesDigitsInValley(directions))
            && ConfinedLength(directions.NewtonStep) <= SingularStep * Math.Sqrt(Yardstick.Slack);
    }

    /// <summary>Tries the step, whose outcome tests the model, and returns whether the point is now final.</summary>
    public bool TryAsFinal(ConjugateDirections directions, out bool isSingular)
    {
        isSingular = false;
        ReadOnlySpan<double> step = directions.NewtonStep;
        double length = ConfinedLength(step);
        double slope = Vectors.Dot(around.Centre.Gradient, step);
        bool isShort = length <= ShortStep * Yardstick.Slack;
        if (HasVanished(directions))
        {
            isSingular = !isShort;
            return true;
        }

        if (length <= RoundingStep || !(slope < 0))
        {
            return isShort;
        }

        Point trial = around.Visit(1, step);
        double slopeLeft = Vectors.Dot(trial.Gradient, step) / slope;
        bool isNoHigher = trial.IsFinite && trial.Value <= Value + Yardstick.Noise(Value);
        if (!isNoHigher || Math.Abs(slopeLeft) > SmoothSlope)
        {
            // The slopes of differences are not to be trusted over so short a step.
            return isShort && !Run.Capabilities.HasGradient && !around.IsRough;
        }

        if (!isShort && !IsSingularMinimum(directions, slopeLeft))
        {
            return false;
        }

        isSingular = slopeLeft > ParabolaSlope;
        if (Run.Iterations < Run.Budget.MaxIterations && !(trial.GradientNorm > Run.Options.Tolerance))
        {
            around.Centre.CopyFrom(trial);
            Run.EndIteration(around.Centre.Estimate);
        }

        return true;
    }

    private bool HasVanished(ConjugateDirections directions) =>
        Math.Max(directions.Gain, Math.Abs(Value)) <= VanishedShare * Yardstick.Insignificant(Value);

    private bool IsSingularMinimum(ConjugateDirections directions, double slopeLeft)
    {
        bool promisesAll = directions.Gain > MostSingularShareOfValue * Math.Abs(Value);
        return slopeLeft is > LeastSingularSlope and < MostSingularSlope
            && directions.Gain <= SingularGains * Yardstick.Insignificant(Value)
            && !(promisesAll && ChangesDigitsInValley(directions));
    }

    private bool ChangesDigitsInValley(ConjugateDirections directions)
    {
        double allowed = ValleyGain * Yardstick.Slack * Yardstick.Slack * Math.Abs(Value) + Yardstick.Noise(Value);
        return directions.IsComplete && directions.LeastCurvature < ValleyCurvature && directions.Gain > allowed;
    }

    /// <summary>The relative length of a step, as far as the bounds let it go.</summary>
    private double ConfinedLength(ReadOnlySpan<double> step)
    {
        if (!Run.IsBounded)
        {
            return around.RelativeLength(step);
        }

        ReadOnlySpan<double> x = around.Centre.X;
        double longest = 0;
        for (int i = 0; i < step.Length; i++)
        {
            longest = Math.Max(longest, Math.Abs(Run.Bounds.Clamp(i, x[i] + step[i]) - x[i]) / around.Size(i));
        }

        return longest;
    }
}
