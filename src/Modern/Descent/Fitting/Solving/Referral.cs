using Descent.Fitting.Curves;
using Descent.Judgement;
using Descent.Methods.LeastSquares;
using Descent.Numerics;
using Descent.Strategies;

namespace Descent.Fitting.Solving;

/// <summary>
/// Hands a fit that the Gauss-Newton model cannot decide to the default method, which measures the true curvature and
/// knows saddles, plateaus and kinks. Its objective is the sum of squares, as a share of that at the solution.
/// </summary>
internal sealed class Referral : IObjective
{
    // Each gradient costs a factorisation, so the effort is bounded.
    private const int MostVariables = 100;
    private const int MostEvaluations = 5000;

    // The default method judges a fall against the whole descent, which is taken to have halved the sum of squares.
    private const double ValueAtOrigin = 2;

    private readonly CurveResiduals residuals;
    private readonly LinearModel model;
    private readonly Bounds bounds;
    private readonly double unit;

    private Referral(FitProblem problem, Solution solution)
    {
        residuals = new CurveResiduals(problem, problem.Free, solution.Parameters);
        residuals.TryRefine();
        model = new LinearModel(problem.Free.Length);
        bounds = problem.BoundsOf(problem.Free);
        unit = solution.Norm;
    }

    /// <summary>The minimum at or near a solution, or null if none is confirmed.</summary>
    public static Solution? Settle(FitProblem problem, Solution solution)
    {
        if (problem.Free.Length > MostVariables)
        {
            return null;
        }

        var objective = new Referral(problem, solution);
        double[] x = Subsets.Take(solution.Parameters, problem.Free);
        var settings = new Settings
        {
            Method = new LocalSearch { Origin = new SearchOrigin(x, ValueAtOrigin) },
            Bounds = objective.bounds,
            MaxEvaluations = MostEvaluations,
        };
        Result result = Minimizer.Minimize(objective, x, settings);
        if (!result.Converged)
        {
            return null;
        }

        double[] parameters = [.. solution.Parameters];
        Subsets.Put(result.X, problem.Free, parameters);
        var iteration = new MarquardtIteration(objective.residuals, x.Length, objective.bounds);
        iteration.Start(result.X, StepMeasure.Effect);
        return new Solution(parameters, iteration);
    }

    public double Value(ReadOnlySpan<double> x) => Math.Pow(residuals.Norm(x) / unit, 2);

    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        if (!model.MoveTo(x, residuals, bounds))
        {
            gradient.Fill(double.NaN);
            return double.NaN;
        }

        double share = model.Norm / unit;
        Vectors.Scale(2 * share / unit, model.Slopes, gradient);
        return share * share;
    }
}
