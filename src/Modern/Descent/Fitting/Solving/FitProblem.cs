using Descent.Engine;
using Descent.Fitting.Curves;

namespace Descent.Fitting.Solving;

/// <summary>What is to be fitted to what, and which parameters may move.</summary>
/// <param name="Curve">The model.</param>
/// <param name="Data">The rows.</param>
/// <param name="Free">The parameters that are not fixed, in ascending order.</param>
/// <param name="Bounds">The limits of all the parameters.</param>
/// <param name="Budget">What each pass over the rows is charged to.</param>
internal sealed record FitProblem(Curve Curve, Observations Data, int[] Free, Bounds Bounds, Budget Budget)
{
    /// <summary>Null for least squares.</summary>
    public RobustLoss? Loss { get; init; }

    /// <summary>Parameters, fixed or free, in which the model is known to be affine, all together.</summary>
    public IReadOnlyList<int> KnownLinear { get; init; } = [];

    public int Size => Curve.Parameters.Count;

    /// <summary>Whether the residuals are a model of data, rather than a caller's own.</summary>
    public bool HasData => Curve is not ResidualCurve;

    public int[] Linear => Array.FindAll(Free, KnownLinear.Contains);

    public int[] Nonlinear => Array.FindAll(Free, j => !KnownLinear.Contains(j));

    public Bounds BoundsOf(int[] chosen)
    {
        if (chosen.Length == 0 || Bounds.Count == 1)
        {
            return Bounds;
        }

        return new Bounds([.. chosen.Select(Bounds.Lower)], [.. chosen.Select(Bounds.Upper)]);
    }

    public bool IsOnBound(int parameter, double value) =>
        value == Bounds.Lower(parameter) || value == Bounds.Upper(parameter);

    /// <summary>The same problem with these parameters fixed too.</summary>
    public FitProblem Holding(params int[] held) => this with { Free = [.. Free.Except(held)] };
}
