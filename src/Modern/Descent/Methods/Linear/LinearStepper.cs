using Descent.Engine;
using Descent.Numerics;

namespace Descent.Linear;

internal sealed class LinearStepper(Run run, LinearSystem system) : Stepper(run)
{
    private readonly double[] x = [.. run.Start], gradient = new double[run.Size], direction = new double[run.Size], product = new double[run.Size];
    private double tolerance, norm, previousNorm, trueNorm = double.PositiveInfinity;
    private bool gaining;

    public override Estimate Current => new(x, system.ValueFrom(x, gradient), norm);

    public override Stop? Begin()
    {
        // f may overflow where x and the residual do not; an indefinite matrix is found by its curvature.
        Run.Evaluator.AllowAnyFall();
        Restart();
        double scale = Vectors.Norm(system.RightSide);
        tolerance = Run.Options.Tolerance ?? 1e-10 * (scale > 0 ? scale : norm);
        return system.Fault;
    }

    public override Stop? Test()
    {
        // The updated residual drifts from Ax - b and goes on falling when that cannot, so it only says when to look.
        if (Run.Iterations > 0 && norm <= Math.Max(tolerance, Rounding.Epsilon * trueNorm))
        {
            Restart();
        }

        return !double.IsFinite(norm) ? new(StopReason.NotFinite, "The residual is NaN or infinite; check the matrix and the right side.")
            : norm <= tolerance ? Stop.Because(StopReason.Converged, $"The residual norm {norm:G3} is within {tolerance:G3}.")
            : gaining ? null
            : Stop.Because(StopReason.PrecisionExhausted, $"Rounding holds the residual norm at {norm:G3}, above {tolerance:G3}.");
    }

    public override Stop? Step()
    {
        // d = -g + (|g|² / |g'|²) d', held divided by |g| so that no square overflows.
        Vectors.Scale(norm / previousNorm, direction, direction);
        Vectors.AddScaled(direction, -1 / norm, gradient, direction);
        Run.Budget.SpendEvaluation();
        Array.Clear(product);
        system.Multiply(direction, product);
        double curvature = Vectors.Dot(direction, product), step = norm / curvature;
        if (!double.IsFinite(curvature))
        {
            return new(StopReason.NotFinite, "A product with the matrix is NaN or infinite.");
        }

        if (curvature <= Rounding.Epsilon * Vectors.Norm(direction) * Vectors.Norm(product) || !double.IsFinite(step))
        {
            return Stop.Because(StopReason.NotPositiveDefinite, $"The matrix is not positive definite: d·Ad is {curvature:G3} along direction {Run.Iterations + 1}.");
        }

        Vectors.AddScaled(x, step, direction, x);
        Vectors.AddScaled(gradient, step, product, gradient);
        (previousNorm, norm) = (norm, Vectors.Norm(gradient));
        return null;
    }

    public override Estimate Answer(StopReason reason) => Current;

    private void Restart()
    {
        Run.ValueAndGradient(x, gradient);
        norm = Vectors.Norm(gradient);
        (gaining, trueNorm, previousNorm) = (norm < trueNorm, norm, double.PositiveInfinity);
    }
}
