using Descent.Fitting.Solving;
using Descent.Numerics;

namespace Descent.Fitting.Statistics;

/// <summary>Compares how well two answers fit.</summary>
internal static class Ties
{
    // Converged sums of squares agree to far more digits than this.
    private const double Agreement = 1e-9;

    /// <summary>Whether their sums of squares are the same but for rounding.</summary>
    public static bool AreEqual(FitProblem problem, Answer one, Answer other)
    {
        double lower = Math.Min(one.Norm, other.Norm);
        return Math.Abs(one.Norm - other.Norm) <= Agreement * lower + problem.Data.Negligible;
    }

    /// <summary>
    /// Whether an answer is lower than another, or above it by less than t² residual variances: the rise that bounds
    /// a 95% interval of one parameter.
    /// </summary>
    public static bool IsAsGood(FitProblem problem, Answer answer, Answer other)
    {
        int degrees = problem.Data.Rows - problem.Free.Length;
        double t = StudentT.Quantile95(degrees);
        double ratio = degrees > 0 ? Math.Sqrt(1 + t * t / degrees) : 1;
        return answer.Norm <= ratio * other.Norm || AreEqual(problem, answer, other);
    }
}
