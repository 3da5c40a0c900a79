namespace Descent.Numerics.Quadratic;

/// <summary>Lower ≤ Normal · d ≤ Upper. A miss of up to Slack is put down to rounding.</summary>
internal readonly record struct LinearConstraint(double[] Normal, double Lower, double Upper, double Slack = 0);

/// <summary>A minimiser d, with g + H d = Σ Multipliers[i] · Normal[i] off the bounds.</summary>
internal sealed record QuadraticSolution(double[] Step, double[] Multipliers);

/// <summary>Minimise g · d + ½ dᵀ H d within linear constraints and bounds, for a dense positive definite H.</summary>
/// <param name="Hessian">H, row by row.</param>
/// <param name="Gradient">g.</param>
/// <param name="Constraints">They may repeat or depend on each other.</param>
/// <param name="Box">The bounds on d; null for none.</param>
internal sealed record QuadraticProgram(
    double[] Hessian,
    double[] Gradient,
    IReadOnlyList<LinearConstraint> Constraints,
    (double Lower, double Upper)[]? Box = null)
{
    /// <summary>The relative error of the normals, within which two of them count as the same.</summary>
    public double Accuracy { get; init; } = 64 * Rounding.Epsilon;

    /// <summary>The matrix for which dᵀ H d is weight · Σ (d[j] / scales[j])².</summary>
    public static double[] Diagonal(double weight, ReadOnlySpan<double> scales)
    {
        int n = scales.Length;
        double[] matrix = new double[n * n];
        for (int j = 0; j < n; j++)
        {
            matrix[j * n + j] = weight / scales[j] / scales[j];
        }

        return matrix;
    }

    /// <summary>Null if the constraints are inconsistent, or H is not positive definite to working precision.</summary>
    public QuadraticSolution? Solve() =>
        ActiveSetFactors.Of(Hessian, Gradient.Length) is { } factors ? new DualActiveSet(this, factors).Solve() : null;
}
