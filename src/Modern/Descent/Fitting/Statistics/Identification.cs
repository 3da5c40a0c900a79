using Descent.Fitting.Solving;
using Descent.Methods.LeastSquares;
using Descent.Numerics;

namespace Descent.Fitting.Statistics;

/// <summary>
/// What the Jacobian at an answer says of its parameters: which the data determine, and (JᵀJ)⁻¹ for those, as
/// R⁻¹R⁻ᵀ from the pivoted factor. If columns are dependent this is a generalised inverse, which gives the right
/// variance for everything that is determined (Rao, "Linear Statistical Inference", section 4a).
/// </summary>
internal sealed class Identification
{
    // Rounding alone may make a column look this many times less dependent than the iteration's test allows for.
    private const double ToleranceMargin = 4;

    // A determined parameter's share in a dependence is about the Jacobian's error times its condition; no more.
    private const double LeastShare = 1e-7;
    private const double ShareAlwaysCounted = 1e-3;

    private readonly PivotedQr qr;
    private readonly int[] parameterAt;
    private readonly double tolerance;

    /// <param name="problem">The fit.</param>
    /// <param name="model">The linear model at the answer.</param>
    /// <param name="idle">Free parameters that are known to have no effect there.</param>
    /// <param name="leastTolerance">Columns at least this near to dependence count as dependent.</param>
    public Identification(FitProblem problem, LinearModel model, int[] idle, double leastTolerance = 0)
    {
        int[] free = problem.Free;
        var columns = new List<int>(free.Length);
        for (int k = 0; k < free.Length; k++)
        {
            if (!problem.IsOnBound(free[k], model.X[k]) && !idle.Contains(free[k]))
            {
                columns.Add(k);
            }
        }

        tolerance = Math.Max(ToleranceMargin * model.RankTolerance, leastTolerance);
        qr = new PivotedQr(free.Length);
        qr.Factor(model.Factor, [.. columns], tolerance);
        parameterAt = Array.ConvertAll(qr.Order.ToArray(), column => free[column]);
        Groups = [.. idle.Select(parameter => new[] { parameter })];
        FindDependences();
        Undetermined = Groups.Count == 0 ? [] : [.. Groups.SelectMany(group => group).Order()];
    }

    /// <summary>How many independent combinations of the parameters the data determine.</summary>
    public int Rank => qr.Rank;

    /// <summary>Sets of parameters that cannot be told apart. One that stands alone has no effect at all.</summary>
    public List<int[]> Groups { get; }

    /// <summary>The parameters that stand alone.</summary>
    public IEnumerable<int> Idle => Groups.Where(group => group.Length == 1).Select(group => group[0]);

    /// <summary>The members of all the groups.</summary>
    public int[] Undetermined { get; }

    /// <summary>
    /// R⁻ᵀg, for the gradient g of some quantity by all the parameters. Its norm is the standard error of that quantity
    /// if the residuals have variance 1, and the product of two such vectors is a covariance.
    /// </summary>
    public double[] Whiten(ReadOnlySpan<double> gradient)
    {
        double[] result = new double[Rank];
        for (int k = 0; k < Rank; k++)
        {
            ReadOnlySpan<double> column = qr.Column(k);
            double scaled = gradient[parameterAt[k]] / qr.Norms[k];
            result[k] = (scaled - Vectors.Dot(result.AsSpan(0, k), column)) / column[k];
        }

        return result;
    }

    private void FindDependences()
    {
        for (int position = Rank; position < qr.Count; position++)
        {
            // The column as a combination of the independent ones.
            double[] shares = qr.Column(position).ToArray();
            qr.Solve(shares);
            double weakest = Rank == 0 ? 1 : Math.Abs(qr.Column(Rank - 1)[^1]);
            double threshold = Math.Clamp(tolerance / weakest, LeastShare, ShareAlwaysCounted);
            HashSet<int> group = [parameterAt[position]];
            group.UnionWith(parameterAt.Take(Rank).Where((_, k) => Math.Abs(shares[k]) > threshold));
            foreach (int[] earlier in Groups.FindAll(group.Overlaps))
            {
                group.UnionWith(earlier);
                Groups.Remove(earlier);
            }

            Groups.Add([.. group.Order()]);
        }
    }
}
