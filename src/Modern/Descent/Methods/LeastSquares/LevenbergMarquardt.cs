using Descent.Engine;
using Descent.Methods.LeastSquares;
using Descent.Numerics;

namespace Descent;

/// <summary>
/// The method of Levenberg and Marquardt, for an objective with <see cref="ISumOfSquares"/>. Unless a tolerance is
/// set, it converges when the residuals are orthogonal to their Jacobian, whatever the units of f and the variables.
/// </summary>
public sealed record LevenbergMarquardt : Method
{
    internal StepMeasure Measure { get; init; } = StepMeasure.Effect;

    /// <summary>For a strategy that has a method with the full curvature to go on with.</summary>
    internal bool HandsOverWhenSlow { get; init; }

    internal override long DefaultMaxIterations => 10_000;

    internal override Solver CreateSolver(Run run)
    {
        ISumOfSquares squares = run.Evaluator.SumOfSquares ?? throw Refusal.Of(
            "The method of Levenberg and Marquardt needs an objective that is a sum of squares, and this one is not.");
        return new MarquardtSolver(run, squares.CountResiduals(run.Size), Measure)
        {
            HandsOverWhenSlow = HandsOverWhenSlow,
        };
    }
}
