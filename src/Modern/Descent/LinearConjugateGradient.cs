using Descent.Linear;
using Descent.Numerics;
using static System.FormattableString;

namespace Descent;

/// <summary>
/// Solves A x = b for a symmetric positive definite A, by minimising f = ½ x·Ax - b·x with exact steps. In the result,
/// the gradient norm is |Ax - b| and the evaluations are the products with A. The tolerance is on that norm, and is
/// 1e-10 |b| if unset.
/// </summary>
public static class LinearConjugateGradient
{
    /// <summary>Solves a dense system, from 0 if there is no start. The settings give tolerance and limits.</summary>
    public static Result Solve(
        double[,] matrix,
        ReadOnlySpan<double> rightSide,
        ReadOnlySpan<double> start = default,
        Settings? settings = null,
        Action<Progress>? observer = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        int rows = matrix.GetLength(0);
        int columns = matrix.GetLength(1);
        if (rows != rightSide.Length || columns != rightSide.Length)
        {
            throw Refusal.Of(
                Invariant($"The matrix is {rows} by {columns}, and the right side has {rightSide.Length} values."));
        }

        var dense = new DenseMatrix(matrix);
        var system = new LinearSystem(dense.Multiply, rightSide.ToArray(), dense.FindFault());
        return Solve(system, start, settings, observer, cancellation);
    }

    /// <summary>
    /// Solves a system known only by its products. A fault of the matrix is found only if the search meets it.
    /// </summary>
    public static Result Solve(
        MatrixProduct multiply,
        ReadOnlySpan<double> rightSide,
        ReadOnlySpan<double> start = default,
        Settings? settings = null,
        Action<Progress>? observer = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(multiply);
        var system = new LinearSystem(multiply, rightSide.ToArray(), Fault: null);
        return Solve(system, start, settings, observer, cancellation);
    }

    private static Result Solve(
        LinearSystem system,
        ReadOnlySpan<double> start,
        Settings? settings,
        Action<Progress>? observer,
        CancellationToken cancellation)
    {
        int size = system.RightSide.Length;
        if (size == 0)
        {
            throw Refusal.Of("The right side is empty.");
        }

        if (!start.IsEmpty && start.Length != size)
        {
            throw Refusal.Of(Invariant($"The start has {start.Length} values and the right side {size}."));
        }

        settings ??= Settings.Default;
        if (settings is not { Method: Auto, Bounds: null, Constraints.Count: 0, Maximize: false })
        {
            throw Refusal.Of("A linear system takes no method, bounds, constraints or maximisation.", nameof(settings));
        }

        settings = settings with { Method = new LinearMethod(system) };
        return Minimizer.Minimize(system, start.IsEmpty ? new double[size] : start, settings, observer, cancellation);
    }
}
