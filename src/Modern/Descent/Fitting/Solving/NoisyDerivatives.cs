using Descent.Methods.LeastSquares;
using Descent.Numerics;

namespace Descent.Fitting.Solving;

/// <summary>
/// Detects cancellation inside a model, as in (exp(-a·t) - exp(-b·t)) / (b - a) where a and b meet. There the
/// iteration fits the model's own rounding errors, and the Jacobian, being noise, looks as if it had full rank. A true
/// Jacobian does not change with the last digits of the parameters, and noise does (the idea of Moré and Wild,
/// "Estimating computational noise", 2011).
/// </summary>
internal static class NoisyDerivatives
{
    // Ordinary fits end with a relative offset near √ε or below, and are spared the further pass over the rows.
    private const double SuspectOffset = 1e-5;

    // The relative change of the first parameter. Each gets another multiple, so that their differences change too.
    private const double Nudge = 4 * Rounding.Epsilon;

    // The norm of a column of noise changes by about 1/√rows, and that of a true one by about the nudge.
    private const double SuspectChange = 1e-4;

    /// <summary>The parameters whose derivatives at a solution are rounding error.</summary>
    public static int[] Find(FitProblem problem, Solution solution)
    {
        LinearModel model = solution.Model;

        // On a kink the true Jacobian does jump.
        bool mayBeOnKink = problem.Curve.MayHaveKinks && !solution.IsOrthogonal;
        if (mayBeOnKink || model.Offset < SuspectOffset)
        {
            return [];
        }

        int[] free = problem.Free;
        var residuals = new CurveResiduals(problem with { Loss = null }, free, solution.Parameters);
        var here = new LinearModel(free.Length);
        var nearby = new LinearModel(free.Length);
        double[] nudged =
            [.. model.X.Select((value, k) => problem.Bounds.Clamp(free[k], value * (1 + (k + 1) * Nudge)))];
        Bounds bounds = problem.BoundsOf(free);

        // Differences are noisy in any case, and the test of rank allows for that.
        bool canCompare = !residuals.UsesDifferences
            && here.MoveTo(model.X, residuals, bounds)
            && nearby.MoveTo(nudged, residuals, bounds);
        bool Changes(int k) =>
            Math.Abs(nearby.ColumnNorms[k] - here.ColumnNorms[k]) > SuspectChange * here.ColumnNorms[k];
        return canCompare ? [.. free.Where((_, k) => Changes(k))] : [];
    }
}
