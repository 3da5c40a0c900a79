using Descent.Engine;
using Descent.Linear;
using Descent.Numerics;
using static System.FormattableString;

namespace Descent;

/// <summary>Writes the product of a matrix with a vector.</summary>
public delegate void MatrixProduct(ReadOnlySpan<double> vector, Span<double> product);

/// <summary>
/// Solves A x = b for a symmetric positive definite A, by minimising f = ½ x·Ax - b·x with exact steps. In the result, the gradient
/// norm is |Ax - b| and the evaluations are the products with A. The tolerance is on that norm, and is 1e-10 |b| if unset.
/// </summary>
public static class LinearConjugateGradient
{
    /// <summary>Solves a dense system, from 0 if there is no start. The settings give the tolerance and the limits.</summary>
    public static Result Solve(
        double[,] matrix,
        ReadOnlySpan<double> rightSide,
        ReadOnlySpan<double> start = default,
        Settings? settings = null,
        Action<Progress>? observer = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        if (matrix.GetLength(0) != rightSide.Length || matrix.GetLength(1) != rightSide.Length)
        {
            throw Refusal.Of(Invariant($"The matrix is {matrix.GetLength(0)} by {matrix.GetLength(1)}, and the right side has {rightSide.Length} values."));
        }

        var dense = new DenseMatrix(matrix);
        return Solve(new LinearSystem(dense.Multiply, rightSide.ToArray(), dense.FindFault()), start, settings, observer, cancellation);
    }

    /// <summary>Solves a system known only by its products. A fault of the matrix is found only if the search meets it.</summary>
    public static Result Solve(
        MatrixProduct multiply,
        ReadOnlySpan<double> rightSide,
        ReadOnlySpan<double> start = default,
        Settings? settings = null,
        Action<Progress>? observer = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(multiply);
        return Solve(new LinearSystem(multiply, rightSide.ToArray(), null), start, settings, observer, cancellation);
    }

    private static Result Solve(LinearSystem system, ReadOnlySpan<double> start, Settings? settings, Action<Progress>? observer, CancellationToken cancellation)
    {
        int size = system.RightSide.Length;
        if (size == 0 || (!start.IsEmpty && start.Length != size))
        {
            throw Refusal.Of(size == 0 ? "The right side is empty." : Invariant($"The start has {start.Length} values and the right side {size}."));
        }

        settings ??= Settings.Default;
        return settings is { Method: Auto, Bounds: null, Maximize: false }
            ? Minimizer.Minimize(system, start.IsEmpty ? new double[size] : start, settings with { Method = new ExactSteps(system) }, observer, cancellation)
            : throw Refusal.Of("A linear system takes no method, bounds or maximisation.", nameof(settings));
    }

    private sealed record ExactSteps(LinearSystem System) : Method
    {
        // n steps are enough only without rounding.
        internal override long DefaultMaxIterations => 10_000 + 100L * System.RightSide.Length;

        internal override Solver CreateSolver(Run run) => new LinearStepper(run, System);
    }
}
