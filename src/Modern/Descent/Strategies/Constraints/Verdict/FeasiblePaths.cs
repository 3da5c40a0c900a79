using Descent.Numerics;
using Descent.Numerics.Quadratic;
using Descent.Strategies.Constraints.Sequential;

namespace Descent.Strategies.Constraints.Verdict;

/// <summary>The curves that set out from a feasible point in given directions and bend to stay feasible.</summary>
/// <param name="problem">The functions.</param>
/// <param name="origin">The point.</param>
/// <param name="active">What is active there.</param>
/// <param name="holdsActive">Whether they also stay on the strongly active inequalities and bounds.</param>
internal sealed class FeasiblePaths(ConstrainedProblem problem, Iterate origin, ActiveSet active, bool holdsActive)
{
    // Newton's method needs three or four from a short step.
    private const int MostCorrections = 5;

    private readonly Projection projection = new(problem);

    public Iterate Origin => origin;

    public double[] Scales => active.Scales;

    public double[] Multipliers => active.Multipliers;

    /// <summary>The point so many scales along a path: the origin if it has not moved, null if none.</summary>
    public Iterate? At(double[] direction, double distance)
    {
        Iterate straight = origin.Along(direction, distance / Componentwise.LargestRatio(direction, Scales));
        Iterate? bent = projection.ProjectIntoDomain(holdsActive ? Held(straight) : straight);
        return bent is not null && bent.X.SequenceEqual(origin.X) ? origin : bent;
    }

    /// <summary>How many scales a point lies from the origin.</summary>
    public double Distance(Iterate point) => Componentwise.LargestRatio(origin.StepTo(point), Scales);

    /// <summary>Whether the constraints forbid this direction, whatever their gradients say.</summary>
    public bool IsBlocked(double[] direction, double distance)
    {
        if (At(direction, distance) is not { } bent)
        {
            return true;
        }

        double length = distance / Componentwise.LargestRatio(direction, Scales);
        double[] deviation = Componentwise.Sum(origin.StepTo(bent), -length, direction);
        return Componentwise.LargestRatio(deviation, Scales) > distance / 2;
    }

    // Newton's method takes each strongly active row back to the value that it had.
    private Iterate Held(Iterate trial)
    {
        double previous = Distance(trial);
        for (int count = 0; count < MostCorrections && trial.HasFiniteJacobian; count++)
        {
            double[]? correction = Correction(trial);
            double length = correction is null ? 0 : Componentwise.LargestRatio(correction, Scales);
            if (length <= Rounding.UsualNoise || length > previous)
            {
                break;
            }

            trial = trial.Along(correction!);
            previous = length;
        }

        return trial;
    }

    private double[]? Correction(Iterate trial)
    {
        var linear = new Linearisation(problem, trial);
        LinearConstraint[] rows = linear.Rows(trial.Rows);
        foreach (int i in Enumerable.Range(0, rows.Length).Where(active.IsStrongRow))
        {
            double change = origin.Rows[i] - trial.Rows[i];
            rows[i] = rows[i] with { Lower = change, Upper = change };
        }

        IEnumerable<LinearConstraint> heldBounds = active.Bounds
            .Where((_, j) => active.IsStrongBound(j))
            .Select(bound => bound with { Lower = 0, Upper = 0 });
        return linear.Shortest([.. rows, .. heldBounds]);
    }
}
