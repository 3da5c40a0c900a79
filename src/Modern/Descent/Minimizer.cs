using Descent.Engine;

namespace Descent;

/// <summary>The entry point. A numerical outcome is a <see cref="Result"/>; only bad arguments throw.</summary>
public static class Minimizer
{
    /// <summary>Minimises an objective from a start, which is first moved inside the bounds.</summary>
    /// <param name="objective">The function and its gradient.</param>
    /// <param name="start">The first point; its length is the number of variables.</param>
    /// <param name="settings">The method, tolerance, bounds and limits.</param>
    /// <param name="observer">Sees the start and every iteration.</param>
    /// <param name="cancellation">Ends the run with <see cref="StopReason.Cancelled"/> and the best point so far.</param>
    /// <exception cref="ArgumentException">The start, the bounds and the method do not fit together, or not in memory.</exception>
    public static Result Minimize(
        IObjective objective,
        ReadOnlySpan<double> start,
        Settings? settings = null,
        Action<Progress>? observer = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return Driver.Solve(new Run(objective, start, settings ?? Settings.Default, cancellation), observer);
    }

    /// <summary>Minimises a function that fills its own gradient.</summary>
    public static Result Minimize(
        ValueAndGradientFunction function,
        ReadOnlySpan<double> start,
        Settings? settings = null,
        Action<Progress>? observer = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(function);
        return Minimize(new FunctionObjective(function), start, settings, observer, cancellation);
    }

    /// <summary>Minimises a function without a gradient. Methods that need one use finite differences.</summary>
    public static Result Minimize(
        ValueFunction function,
        ReadOnlySpan<double> start,
        Settings? settings = null,
        Action<Progress>? observer = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(function);
        return Minimize(new ValueOnlyObjective(function), start, settings, observer, cancellation);
    }
}
