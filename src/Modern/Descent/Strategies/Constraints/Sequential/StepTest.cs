using Descent.Numerics;
using Descent.Numerics.Quadratic;

namespace Descent.Strategies.Constraints.Sequential;

/// <summary>
/// Says when a step is too small to matter. It compares the step with the scales of the variables, and the fall that it
/// promises with how f has varied, so no unit enters.
/// </summary>
internal sealed class StepTest(ConstrainedProblem problem)
{
    // Values can place a minimum to about √ε; gradients from differences do a little worse.
    private const double ExactTolerance = 1e-8;
    private const double DifferencedTolerance = 1e-7;

    // At a singular minimum the steps shrink slowly, long after f has stopped changing.
    private const double SingularTolerance = 1e-5;
    private const double InvisibleShare = Rounding.Epsilon / 100;

    // A variable far from zero, such as a date, may matter in its last digits. So the fall must be negligible too.
    private const double NegligibleFall = 1e-12;

    private double highest = double.NegativeInfinity;

    /// <summary>How much f changes, to second order, when the variables change by their own size.</summary>
    public static double Variation(Iterate point, DampedBfgs hessian) =>
        point.X.Select((value, j) => Math.Abs(point.Gradient[j] * value) + hessian.Diagonal(j) * value * value).Sum();

    /// <summary>The size of f at a point, or how far it has fallen to get there.</summary>
    public double Range(Iterate point) => Math.Abs(point.Value) + Math.Max(highest - point.Value, 0);

    public void Observe(Iterate point) => highest = Math.Max(highest, point.Value);

    /// <summary>Whether the quasi-Newton step gives no reason to go on.</summary>
    public bool EndsIteration(Iterate point, QuadraticSolution solution, DampedBfgs hessian)
    {
        if (problem.Stationarity(point, solution.Multipliers) > problem.Run.Options.Tolerance)
        {
            return false;
        }

        double[] step = solution.Step;
        double fall = hessian.Curvature(step) / 2;
        if (fall < problem.Noise.Level && problem.IsFeasible(point))
        {
            return true;
        }

        bool isBelowRounding = fall <= InvisibleShare * Variation(point, hessian);
        double usual = problem.HasExactDerivatives ? ExactTolerance : DifferencedTolerance;
        return IsNegligible(point, step, fall, isBelowRounding ? SingularTolerance : usual);
    }

    /// <summary>Whether a step that promises this fall is within this share of every variable's scale.</summary>
    public bool IsNegligible(Iterate point, double[] step, double fall, double tolerance)
    {
        double length = Componentwise.LargestRatio(step, problem.Scales.At(point.X));
        return length <= Rounding.UsualNoise || (length <= tolerance && fall <= NegligibleFall * Range(point));
    }
}
