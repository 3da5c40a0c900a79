using Descent.Fitting.Curves;
using Descent.Numerics;

namespace Descent.Fitting.Solving;

/// <summary>
/// Finishes a fit whose minimum lies on a kink, as when a break point coincides with a row's x. Derivatives mislead
/// there, so the simplex method of Nelder and Mead searches the nonlinear parameters, until a restart gains nothing.
/// </summary>
internal static class KinkSearch
{
    // The simplex method is not to be trusted with more.
    private const int MostVariables = 12;
    private const int MostRestarts = 10;
    private const int EvaluationsPerVariable = 400;

    // The first simplex moves the residuals by about this share of their norm.
    private const double FirstShare = 1e-2;

    // A share of the norm far below anything that the data can tell.
    private const double NegligibleGain = 1e-11;

    /// <summary>The minimum, or null if the search does not come to rest.</summary>
    public static Solution? Settle(FitProblem problem, Solution solution)
    {
        // Projection solves for least squares only.
        FitProblem searched = problem.Loss is null ? problem : problem with { KnownLinear = [] };
        int[] variables = searched.Nonlinear;
        if (variables.Length is 0 or > MostVariables)
        {
            return null;
        }

        var residuals = new ProjectedResiduals(searched, solution.Parameters);
        double[] units = [.. variables.Select(j => Unit(problem, solution, j))];
        double[] centre = Subsets.Take(solution.Parameters, variables);
        var settings = new Settings
        {
            Method = new Auto(),
            MaxEvaluations = EvaluationsPerVariable * variables.Length,
        };
        for (int restart = 0; restart < MostRestarts; restart++)
        {
            double before = residuals.Norm(centre);
            Result result = Minimizer.Minimize(z => residuals.Norm(At(z)) / before, new double[units.Length], settings);
            centre = At(result.X);
            if (!(result.Value < 1 - NegligibleGain))
            {
                residuals.Norm(centre);
                return new LocalFit(problem, incumbent: null).Descend(residuals.Parameters, iterations: 0);
            }
        }

        return null;

        double[] At(ReadOnlySpan<double> z)
        {
            double[] x = new double[z.Length];
            for (int k = 0; k < x.Length; k++)
            {
                x[k] = problem.Bounds.Clamp(variables[k], centre[k] + units[k] * z[k]);
            }

            return x;
        }
    }

    private static double Unit(FitProblem problem, Solution solution, int parameter)
    {
        double unit = FirstShare * solution.Norm / solution.Model.ColumnNorms[Array.IndexOf(problem.Free, parameter)];
        double size = Math.Abs(solution.Parameters[parameter]);
        return double.IsFinite(unit) ? Math.Max(unit, Rounding.WorstNoise * size) : FirstShare * size;
    }
}
