using Descent.Engine;
using Descent.Numerics;

namespace Descent.Methods.SmallProblems;

/// <summary>
/// 2 Jᵀ W J for a sum of squares, with the Jacobian J from differences of the residuals.
/// Unlike the Hessian it is never indefinite, and far from a fit it points the better way.
/// </summary>
internal sealed class GaussNewtonCurvature(Run run, IResidualLogger squares) : Curvature(run)
{
    private const double RelativeStep = 3e-8;

    private readonly ResidualLog log = new();
    private double[] centre = [], rootWeights = [], jacobian = [];

    /// <summary>Null unless f is a sum of squares with no negative weight, which takes an evaluation to tell.</summary>
    public static GaussNewtonCurvature? TryCreate(Run run)
    {
        if (run.Problem.Objective is not IResidualLogger squares)
        {
            return null;
        }

        var curvature = new GaussNewtonCurvature(run, squares);
        curvature.Record(run.Start, 0, 0);
        if (!curvature.log.IsUsable || !curvature.log.Weights.TrueForAll(weight => run.Sign * weight >= 0))
        {
            return null;
        }

        int terms = curvature.log.Values.Count;
        (curvature.centre, curvature.rootWeights, curvature.jacobian) = (new double[terms], new double[terms], new double[terms * run.Size]);
        return curvature;
    }

    public override void Estimate(ReadOnlySpan<double> x, ReadOnlySpan<double> magnitudes, Span<double> matrix)
    {
        int n = x.Length, terms = centre.Length;
        Record(x, 0, 0);
        for (int k = 0; k < terms; k++)
        {
            (centre[k], rootWeights[k]) = (log.Values[k], Math.Sqrt(2 * Math.Abs(log.Weights[k])));
        }

        for (int i = 0; i < n; i++)
        {
            Span<double> column = jacobian.AsSpan(i * terms, terms);
            double step = RelativeStep * magnitudes[i];
            step = Record(x, i, x[i] + step > Run.Bounds.Upper(i) ? -step : step);
            for (int k = 0; k < terms; k++)
            {
                column[k] = FiniteOrZero(rootWeights[k] * (log.Values[k] - centre[k]) / step);
            }

            for (int j = 0; j <= i; j++)
            {
                matrix[i * n + j] = matrix[j * n + i] = FiniteOrZero(Vectors.Dot(column, jacobian.AsSpan(j * terms, terms)));
            }
        }
    }

    private double Record(ReadOnlySpan<double> x, int variable, double offset)
    {
        squares.Residuals = log;
        try
        {
            return ProbeAt(x, variable, offset);
        }
        finally
        {
            squares.Residuals = null;
        }
    }
}
