using Descent.Numerics;
using Descent.Numerics.Quadratic;
using Descent.Strategies.Constraints.Sequential;

namespace Descent.Strategies.Constraints.Verdict;

/// <summary>
/// Looks for a lower feasible point by values alone, along a direction that is bent to follow the constraints. It trusts
/// no scale: a step that changes nothing is lengthened until it does.
/// </summary>
/// <param name="problem">The functions.</param>
/// <param name="point">The feasible point from which the paths set out.</param>
/// <param name="active">Its multipliers and scales.</param>
/// <param name="curvatures">The size of the second derivative by each variable, for the rounding far away.</param>
internal sealed class PathSearch(ConstrainedProblem problem, Iterate point, ActiveSet active, double[] curvatures)
{
    // A scale may be wrong by this factor.
    private const double Farthest = 1e16;

    private const double Widening = 30;
    private const double Extension = 4;
    private const int MostExtensions = 20;
    private const double Shortening = 0.1;
    private const int MostCorrections = 5;

    // A path that gets no farther than this share of its step is held back by the constraints or the bounds.
    private const double HeldShare = 1e-2;

    private readonly Projection projection = new(problem);

    /// <summary>Whether the paths stay on the strongly active constraints, where they would otherwise be free to leave.</summary>
    public bool HoldsActive { get; init; }

    /// <summary>Whether f stayed the same, to rounding, however far the latest path went.</summary>
    public bool WasLevel { get; private set; }

    /// <summary>A clearly lower point on the path that begins this many scales away; null if f rises first.</summary>
    public Iterate? Explore(double[] direction, double distance)
    {
        double[] unit = Unit(direction);
        WasLevel = false;
        for (; distance <= Farthest; distance *= Widening)
        {
            Iterate? trial = At(unit, distance);
            if (IsLower(trial, point))
            {
                return Extend(unit, distance, trial!);
            }

            if (trial is null || !(trial.Value <= point.Value + Noise(trial)) || Advance(trial) < HeldShare * distance)
            {
                return null;
            }
        }

        WasLevel = true;
        return null;
    }

    /// <summary>The same for a step downhill, which is also shortened while the fall that it promises could show.</summary>
    public Iterate? Descend(double[] step)
    {
        double distance = Componentwise.LargestRatio(step, active.Scales);
        double[] unit = Unit(step);
        double slope = Vectors.Dot(point.Gradient, unit);
        distance = Math.Min(distance, 1);
        Iterate? lower = Explore(unit, distance);
        for (distance *= Shortening; lower is null && -slope * distance > Noise(point); distance *= Shortening)
        {
            Iterate? trial = At(unit, distance);
            if (trial == point)
            {
                break;
            }

            lower = IsLower(trial, point) ? trial : null;
        }

        return lower;
    }

    /// <summary>Whether the constraints forbid this direction, whatever their gradients say.</summary>
    public bool IsBlocked(double[] direction, double distance)
    {
        double[] unit = Unit(direction);
        return At(unit, distance) is not { } trial
            || Componentwise.LargestRatio(Componentwise.Sum(point.StepTo(trial), -distance, unit), active.Scales) > distance / 2;
    }

    /// <summary>The change of f between the point and another that rounding and their violations can explain.</summary>
    public double Noise(Iterate other)
    {
        double[] step = point.StepTo(other);
        double terms = Componentwise.AbsoluteDot(point.Gradient, other.X)
            + Componentwise.AbsoluteDot(curvatures, Componentwise.Product(step, step));
        double violations = Componentwise.AbsoluteDot(active.Multipliers, Componentwise.Sum(point.Violations, 1, other.Violations));
        return problem.Uncertainty(point) + Rounding.UsualNoise * terms + violations;
    }

    private Iterate Extend(double[] unit, double distance, Iterate lowest)
    {
        for (int count = 0; count < MostExtensions; count++)
        {
            distance *= Extension;
            Iterate? trial = At(unit, distance);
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

    private Iterate? At(double[] unit, double distance)
    {
        Iterate straight = point.Along(unit, distance);
        Iterate? trial = projection.Project(HoldsActive ? Held(straight) : straight);
        return trial is not null && trial.X.SequenceEqual(point.X) ? point : trial;
    }

    // Newton's method takes each strongly active row back to the value that it had, moving no variable off such a bound.
    private Iterate Held(Iterate trial)
    {
        int rowCount = point.Rows.Length;
        double previous = Advance(trial);
        for (int count = 0; count < MostCorrections && trial.HasFiniteJacobian; count++)
        {
            var linear = new Linearisation(problem, trial);
            LinearConstraint[] rows =
            [
                .. linear.Rows(trial.Rows).Select((row, i) => active.IsStrong[i] ? Fixed(row, point.Rows[i] - trial.Rows[i]) : row),
                .. active.Bounds.Where((_, j) => active.IsStrong[rowCount + j]).Select(bound => Fixed(bound, 0)),
            ];
            double[] metric = QuadraticProgram.Diagonal(1, problem.Scales.At(trial.X));
            double[]? correction = linear.Minimize(metric, new double[problem.Size], rows)?.Step;
            double length = correction is null ? 0 : Componentwise.LargestRatio(correction, active.Scales);
            if (length <= Rounding.UsualNoise || length > previous)
            {
                break;
            }

            trial = trial.Along(correction!);
            previous = length;
        }

        return trial;

        static LinearConstraint Fixed(LinearConstraint row, double change) => row with { Lower = change, Upper = change };
    }

    private double Advance(Iterate trial) => Componentwise.LargestRatio(point.StepTo(trial), active.Scales);

    private double[] Unit(double[] direction) =>
        Componentwise.Times(1 / Componentwise.LargestRatio(direction, active.Scales), direction);
}
