using Descent.Strategies.Constraints.Verdict;

namespace Descent.Strategies.Constraints.Sequential;

/// <summary>
/// The plan of <see cref="Sqp"/>: take the usual steps while they work; make the point feasible; examine it; and if it is
/// no minimum, go on among feasible points, which is dearer in constraints but cannot be led astray.
/// </summary>
internal sealed class SqpStrategy(ConstrainedProblem problem)
{
    // Each round ends lower than the last. A smooth problem needs a few, and one with kinks some dozens.
    private const int MostRounds = 200;

    private readonly StepTest test = new(problem);

    public Ending Solve(Iterate point)
    {
        var iteration = new SqpIteration(problem, test);
        point = problem.Noise.Calibrate(point);
        if (point.IsDifferentiable)
        {
            problem.Scales.InferZeros(point, problem.Constraints);
            problem.Arrive(point, problem.RowSizes(point));
            point = iteration.Descend(point, staysFeasible: false);
        }

        var feasibility = new FeasibilitySearch(problem, isSmall: true);
        if (feasibility.From(point) is not { } feasible)
        {
            return feasibility.Failure();
        }

        if (feasible != point)
        {
            Arrive(feasible);
        }

        for (int round = 0; round < MostRounds; round++)
        {
            if (problem.Scales.HasRunAway(feasible.X))
            {
                return Ending.RanAway(problem, feasible);
            }

            // After a long move to the constraints there is work for the iteration before any for the examination.
            if (round > 0 || !iteration.HasSettled)
            {
                feasible = iteration.Descend(feasible, staysFeasible: true);
            }

            if (!problem.Scales.HasRunAway(feasible.X))
            {
                feasible = problem.Noise.Calibrate(feasible);
                (Iterate? lower, Ending? ending) = Examination.Of(problem, test, feasible);
                if (ending is not null)
                {
                    return ending;
                }

                problem.Run.BeginIteration();
                feasible = lower!;
                Arrive(feasible);
            }
        }

        return Ending.Stalled("The point is feasible, but f goes on improving by steps too small to reach a minimum.");
    }

    private void Arrive(Iterate feasible)
    {
        problem.Arrive(feasible, problem.RowSizes(feasible));
        test.Observe(feasible);
        problem.EndIteration(feasible);
    }
}
