using Descent.Numerics;

namespace Descent.Strategies.Constraints.Verdict;

/// <summary>
/// Looks for a lower point by values alone, along feasible paths. It trusts no scale: a step that changes nothing is
/// lengthened until it does.
/// </summary>
/// <param name="problem">The functions.</param>
/// <param name="paths">The paths, which all set out from one point.</param>
/// <param name="curvatures">The size of the second derivative by each variable, for the rounding far away.</param>
internal sealed class PathSearch(ConstrainedProblem problem, FeasiblePaths paths, double[] curvatures)
{
    // A scale may be wrong by this factor, either way.
    private const double Farthest = 1e16;

    private const double Widening = 30;
    private const double Extension = 4;
    private const int MostExtensions = 20;
    private const double Shortening = 0.1;

    // A path that gets no farther than this share of its step is held back by the constraints or the bounds.
    private const double HeldShare = 1e-2;

    // A rise of this share of how f varies is not a local one.
    private const double WildShare = 1e-2;

    private readonly Iterate origin = paths.Origin;

    /// <summary>Whether f stayed the same, to rounding, however far the latest path went.</summary>
    public bool WasLevel { get; private set; }

    /// <summary>A clearly lower point on the path that begins this many scales away; null if f rises first.</summary>
    public Iterate? Explore(double[] direction, double distance)
    {
        WasLevel = false;
        Iterate? trial = paths.At(direction, distance);

        // Nothing has shown the scale of a variable that is still zero, so the first trial may be much too far.
        bool isGuess = origin.X[Componentwise.IndexOfLargestRatio(direction, paths.Scales)] == 0;
        while (isGuess && IsWild(trial) && distance > 1 / Farthest)
        {
            distance /= Widening;
            trial = paths.At(direction, distance);
        }

        while (!IsLower(trial, origin))
        {
            bool isLevel = trial is not null && trial.Value <= origin.Value + Noise(trial);
            if (!isLevel || paths.Distance(trial!) < HeldShare * distance)
            {
                return null;
            }

            distance *= Widening;
            if (distance > Farthest)
            {
                WasLevel = true;
                return null;
            }

            trial = paths.At(direction, distance);
        }

        return Extend(direction, distance, trial!);
    }

    /// <summary>The same for a step downhill, which is also shortened while its promised fall could show.</summary>
    public Iterate? Descend(double[] step)
    {
        double length = Componentwise.LargestRatio(step, paths.Scales);
        double slope = Vectors.Dot(origin.Gradient, step) / length;
        double distance = Math.Min(length, 1);
        Iterate? lower = Explore(step, distance);
        for (distance *= Shortening; lower is null && -slope * distance > Noise(origin); distance *= Shortening)
        {
            Iterate? trial = paths.At(step, distance);
            if (trial == origin)
            {
                break;
            }

            lower = IsLower(trial, origin) ? trial : null;
        }

        return lower;
    }

    /// <summary>The change of f from the origin to a point that noise and their violations can explain.</summary>
    public double Noise(Iterate other)
    {
        double[] step = origin.StepTo(other);
        double terms = Componentwise.AbsoluteDot(origin.Gradient, other.X)
            + Componentwise.AbsoluteDot(curvatures, Componentwise.Product(step, step));
        double[] violations = Componentwise.Sum(origin.Violations, 1, other.Violations);
        double byViolations = Componentwise.AbsoluteDot(paths.Multipliers, violations);
        return problem.Uncertainty(origin) + Rounding.UsualNoise * terms + byViolations;
    }

    private Iterate Extend(double[] direction, double distance, Iterate lowest)
    {
        for (int count = 0; count < MostExtensions; count++)
        {
            distance *= Extension;
            Iterate? trial = paths.At(direction, distance);
            if (!IsLower(trial, lowest))
            {
                break;
            }

            lowest = trial!;
        }

        return lowest;
    }

    private bool IsLower(Iterate? trial, Iterate than) =>
        trial is not null && trial.Value < than.Value - Noise(trial) && trial.IsDifferentiable;

    private bool IsWild(Iterate? trial) =>
        trial is null || (origin.Variation > 0 && !(trial.Value <= origin.Value + WildShare * origin.Variation));
}
