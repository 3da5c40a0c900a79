using Descent.Engine;
using Descent.Strategies.Constraints.Penalty;
using Descent.Strategies.Constraints.Sequential;

namespace Descent.Strategies.Constraints;

/// <summary>The named method, inside the strategy that makes it keep to the constraints.</summary>
internal sealed record Constrained(Method Named) : Method
{
    // A step of SQP costs about n² (n + m) operations. Up to these it is the first choice, and the second.
    private const double SmallWork = 2e7;
    private const double AffordableWork = 5e8;

    internal override long DefaultMaxIterations => Named.DefaultMaxIterations;

    /// <summary>Whether dense matrices cost little.</summary>
    public static bool IsSmall(ConstrainedProblem problem) => DenseWork(problem) <= SmallWork;

    internal override Solver CreateSolver(Run run) => Named switch
    {
        Auto => Choose(new ConstrainedProblem(run)),
        Sqp or AugmentedLagrangian => Named.CreateSolver(run),
        _ => new AugmentedLagrangian { Inner = Named }.CreateSolver(run),
    };

    private static double DenseWork(ConstrainedProblem problem) =>
        (double)problem.Size * problem.Size * (problem.Size + problem.Constraints.Count);

    // Each of the two methods takes over from the best point of the other, if that gives up.
    private static ConstrainedSolver Choose(ConstrainedProblem problem)
    {
        Func<Iterate, Ending> sqp = start => new SqpStrategy(problem).Solve(start);
        Func<Iterate, Ending> multipliers = start => new MultiplierMethod(problem, new Auto()).Solve(start);
        Func<Iterate, Ending> first = IsSmall(problem) ? sqp : multipliers;
        Func<Iterate, Ending> second = IsSmall(problem) ? multipliers : sqp;
        return new ConstrainedSolver(problem, start =>
        {
            Ending ending = first(start);
            if (!ending.IsInconclusive || DenseWork(problem) > AffordableWork)
            {
                return ending;
            }

            Ending other = second(problem.At(problem.Incumbent.X));
            return other.IsInconclusive ? ending : other;
        });
    }
}
