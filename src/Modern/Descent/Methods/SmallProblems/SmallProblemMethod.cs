using Descent.Engine;

namespace Descent.Methods.SmallProblems;

/// <summary>How an attempt begins: a trust region on this curvature, or BFGS if there is none.</summary>
internal readonly record struct Opening(Curvature? Curvature, Metric Metric = Metric.Plain);

/// <summary>What <see cref="Auto"/> does where a dense matrix costs little.</summary>
internal static class SmallProblemMethod
{
    public const int MostVariables = 64;

    // A matrix takes n or 2n gradients. Beyond this size that is too dear to begin with, or to pay at all if they are differences.
    private const int FewVariables = 16;

    public static Solver CreateStepper(Run run) =>
        !run.Capabilities.HasGradient && run.Size > FewVariables ? new Bfgs().CreateSolver(run) : new AttemptsStepper(run);

    /// <summary>The openings in the order to try them, which was chosen on the fits in the tests. It may evaluate the start.</summary>
    public static Opening[] Openings(Run run, NewtonCurvature newton)
    {
        var bfgs = new Opening(null);
        if (GaussNewtonCurvature.TryCreate(run) is not { } squares)
        {
            return [bfgs, new(newton, Metric.Relative), new(newton, Metric.Effect)];
        }

        return run.Size <= FewVariables
            ? [new(squares, Metric.Relative), new(squares, Metric.Effect), new(squares, Metric.Plain), new(newton, Metric.Relative), bfgs]
            : [bfgs, new(squares, Metric.Relative), new(squares, Metric.Effect)];
    }
}
