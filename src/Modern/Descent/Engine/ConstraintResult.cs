namespace Descent;

/// <summary>How one constraint stands at the point of a <see cref="Result"/>.</summary>
public sealed record ConstraintResult
{
    internal ConstraintResult()
    {
    }

    /// <summary>The name that it was given, its formula, or else "constraint 3".</summary>
    public string Name { get; internal init; } = "";

    /// <summary>The value of its function; for a formula, the left side minus the right.</summary>
    public double Value { get; internal init; }

    /// <summary>How far the value lies outside its limits, in its own units; 0 if it lies within them.</summary>
    public double Violation { get; internal init; }

    /// <summary>Whether the value is on a limit, as that of an equality that holds always is.</summary>
    public bool IsActive { get; internal init; }

    /// <summary>
    /// The Lagrange multiplier as a shadow price: the change of the best f for each unit by which the limit (a
    /// formula's right side) is raised, whether f is minimised or maximised. It is 0 if the constraint is not active,
    /// and NaN unless the run has converged.
    /// </summary>
    public double Multiplier { get; internal init; }

    /// <summary>Whether it is among those that could not be met together, if the status is infeasible.</summary>
    public bool IsInConflict { get; internal init; }
}
