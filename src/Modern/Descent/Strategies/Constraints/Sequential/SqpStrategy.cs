using Descent.Strategies.Constraints.Verdict;

namespace Descent.Strategies.Constraints.Sequential;

/// <summary>
/// The plan of <see cref="Sqp"/>: take the usual steps while they work, make the point feasible, and examine it. If it
/// is no minimum, go on among feasible points, which evaluates the constraints more often but cannot be led astray.
/// </summary>
internal sealed class SqpStrategy
{
    // Each round ends lower than the last. A smooth problem needs a few, and one with kinks some dozens.
    private const int MostRounds = 200;

    private readonly ConstrainedProblem problem;
    private readonly StepTest test;
    private readonly SqpIteration iteration;

    public SqpStrategy(ConstrainedProblem problem)
    {
        this.problem = problem;
        test = new StepTest(problem);
        iteration = new SqpIteration(problem, test);
    }

    public Ending Solve(Iterate start)
    {
        Iterate point = problem.Noise.Calibrate(start);
        if (point.IsDifferentiable)
        {
            ZeroScales.Infer(problem, point);
            problem.Arrive(point, problem.RowSizes(point));
            point = iteration.Descend(point, staysFeasible: false);
        }

        return Finish(point, hasSettled: iteration.HasSettled);
    }

    /// <summary>Makes a point feasible, and examines and improves it until there is a verdict.</summary>
    /// <param name="point">Where a method has ended.</param>
    /// <param name="hasSettled">Whether it seems to be a minimum, so that the examination comes first.</param>
    public Ending Finish(Iterate point, bool hasSettled)
    {
        var feasibility = new FeasibilitySearch(problem, isSmall: true);
        if (feasibility.From(point) is not { } feasible)
        {
            return feasibility.Failure();
        }

        test.Observe(feasible);
        problem.Arrive(feasible, problem.RowSizes(feasible));
        for (int round = 0; round < MostRounds; round++)
        {
            if (round > 0 || !hasSettled)
            {
                feasible = iteration.Descend(feasible, staysFeasible: true);
            }

            if (problem.Scales.HasRunAway(feasible.X))
            {
                return Ending.RanAway(problem, feasible);
            }

            (Iterate? lower, Ending? ending) = Examination.Of(problem, test, problem.Noise.Calibrate(feasible));
            if (ending is not null)
            {
                return ending;
            }

            feasible = lower!;
            problem.Arrive(feasible, problem.RowSizes(feasible));
            problem.Run.BeginIteration();
            problem.EndIteration(feasible);
        }

        return Ending.Stalled("The point is feasible, but f goes on improving by steps too small to reach an optimum.");
    }
}
