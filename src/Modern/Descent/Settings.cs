using Descent.Engine;
using Descent.Numerics;

namespace Descent;

/// <summary>How to run and when to stop. Immutable, so one value serves any number of runs and threads.</summary>
public sealed record Settings
{
    internal static Settings Default { get; } = new();

    /// <summary>The method. The default is <see cref="Auto"/>.</summary>
    public Method Method { get; init => field = value ?? throw new ArgumentNullException(nameof(Method)); } = new Auto();

    /// <summary>
    /// The Euclidean norm of the projected gradient at which a run has converged (1e-6 if unset);
    /// for a search on an interval, the final width.
    /// </summary>
    public double? Tolerance { get; init => field = value is { } given ? Require.AtLeast(given, 0) : null; }

    /// <summary>The most iterations. If unset, a million, or fewer for a method without gradients.</summary>
    public long? MaxIterations { get; init => field = value is { } given ? Require.AtLeast(given, 0) : null; }

    /// <summary>The most calls of the objective, finite differences included.</summary>
    public long? MaxEvaluations { get; init => field = value is { } given ? Require.AtLeast(given, 1) : null; }

    /// <summary>The longest run. It is checked between calls of the objective.</summary>
    public TimeSpan? TimeLimit
    {
        get;
        init => field = Require.That(value, value is not { Ticks: <= 0 }, "longer than zero");
    }

    /// <summary>A box outside which the objective is never evaluated.</summary>
    public Bounds? Bounds { get; init; }

    /// <summary>Seeks the highest value instead. Values are still reported with the objective's own sign.</summary>
    public bool Maximize { get; init; }
}
