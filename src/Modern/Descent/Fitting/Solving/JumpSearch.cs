using Descent.Fitting.Curves;

namespace Descent.Fitting.Solving;

/// <summary>
/// Places the jumps of a model such as if(x &lt; m, a, b). The sum of squares is a staircase in m, on which derivatives
/// say nothing, so m is tried on ever finer grids about its best value until a grid lies within one stair.
/// </summary>
internal static class JumpSearch
{
    private const int PointsEachSide = 8;
    private const double Refinement = 4;

    // Enough to reach the last digit of a double.
    private const int MostGrids = 27;

    /// <summary>Better parameters, or null if there are none.</summary>
    public static double[]? Improve(FitProblem problem, Answer answer)
    {
        if (!problem.Curve.MayHaveKinks || !answer.IsMinimum || problem.Curve.PredictorColumns.Count == 0)
        {
            return null;
        }

        int[] jumps = [.. answer.Identification!.Idle.Intersect(problem.Nonlinear)];
        if (jumps.Length == 0)
        {
            return null;
        }

        // Projection solves for least squares only.
        var residuals = new ProjectedResiduals(
            problem.Loss is null ? problem : problem with { KnownLinear = [] },
            answer.Parameters);
        double range = problem.Curve.PredictorColumns.Select(k => problem.Data.Columns[k]).Max(x => x.Max() - x.Min());
        double[] best = answer.Parameters;
        double least = residuals.NormAt(best);
        foreach (int j in jumps)
        {
            double spacing = range / PointsEachSide;
            bool isFlat = false;
            for (int grid = 0; grid < MostGrids && !isFlat; grid++, spacing /= Refinement)
            {
                double[] centre = best;
                double atCentre = least;
                isFlat = true;
                for (int k = -PointsEachSide; k <= PointsEachSide; k++)
                {
                    double value = problem.Bounds.Clamp(j, centre[j] + k * spacing);
                    double norm = residuals.NormAt(Subsets.With(centre, j, value));
                    isFlat &= Math.Abs(norm - atCentre) <= problem.Data.Negligible;
                    if (norm < least - problem.Data.Negligible)
                    {
                        least = norm;
                        best = [.. residuals.Parameters];
                    }
                }
            }
        }

        return best == answer.Parameters ? null : best;
    }
}
