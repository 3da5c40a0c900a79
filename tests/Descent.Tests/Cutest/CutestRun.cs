namespace Descent.Tests.Cutest;

/// <summary>The default and our L-BFGS on one problem, each with its usual settings.</summary>
internal sealed record CutestRun(CutestProblem Problem, Result Default, Result Lbfgs)
{
    public bool IsSmall => Problem.Size <= 64;

    /// <summary>
    /// Converged, within six digits of the known minimum or of where L-BFGS ends, whichever is lower.
    /// </summary>
    public bool IsSolved
    {
        get
        {
            double lowest = Math.Min(Problem.Minimum ?? double.PositiveInfinity, Lbfgs.Value);
            return Default.Converged && Default.Value <= lowest + 1e-6 * Math.Abs(lowest) + 1e-9;
        }
    }

    public static CutestRun Of(CutestProblem problem)
    {
        IObjective objective = problem.Create();
        var settings = new Settings { Bounds = problem.Bounds };
        Settings lbfgs = settings with { Method = new Lbfgs(), MaxEvaluations = 20_000 };
        return new CutestRun(
            problem,
            Minimizer.Minimize(objective, problem.Start, settings),
            Minimizer.Minimize(objective, problem.Start, lbfgs));
    }

    /// <summary>The geometric mean of the default's evaluations over those of L-BFGS, where that converges.</summary>
    public static double MeanRatio(IEnumerable<CutestRun> runs) => Math.Exp(runs
        .Where(run => run.Lbfgs.Converged)
        .Average(run => Math.Log((double)run.Default.Evaluations / run.Lbfgs.Evaluations)));
}
