using Descent.Engine;
using Descent.Numerics;
using Descent.Strategies.Constraints;
using Descent.Strategies.Constraints.Sequential;

namespace Descent;

/// <summary>
/// Sequential quadratic programming, for <see cref="Settings.Constraints"/> on up to a few hundred variables. It needs
/// the fewest evaluations, but its memory grows as n² and the work of an iteration as n³.
/// </summary>
public sealed record Sqp : Method
{
    // The Hessian, its factors, the bounds as rows, and the Jacobians of the points in hand.
    private const int MatricesKept = 8;

    internal override Solver CreateSolver(Run run)
    {
        var problem = new ConstrainedProblem(run);
        double entries = (double)run.Size * (run.Size + problem.Constraints.Count);
        MemoryCheck.Require(MatricesKept * entries, "SQP", "Use the augmented Lagrangian, or the default.");
        return new ConstrainedSolver(problem, new SqpStrategy(problem).Solve);
    }
}
