namespace Descent.Judgement;

/// <summary>What the judge has found out about a point.</summary>
internal enum Finding
{
    /// <summary>A local minimum, as nearly as was asked or as rounding allows.</summary>
    Minimum,

    /// <summary>A minimum in the other variables, but some have stopped mattering.</summary>
    Plateau,

    /// <summary>There is no gradient, and rounding hides every change of f near the start.</summary>
    Unresolved,

    /// <summary>Not a minimum: a Newton step did about what its model said, and the point has moved there.</summary>
    NewtonStep,

    /// <summary>Not a minimum: a lower point was found some other way, and the point has moved there.</summary>
    LowerPoint,

    /// <summary>The gradient promises a fall that no step brings, as at a kink or the edge of f's domain.</summary>
    Obstructed,

    /// <summary>f's values have a slope that its gradient does not.</summary>
    WrongGradient,
}

/// <summary>A finding with its evidence.</summary>
internal sealed record Verdict(Finding Finding)
{
    /// <summary>The fall of f that the Newton step promised.</summary>
    public double Gain { get; init; }

    /// <summary>The least curvature that was found, as a share of what the Hessian's diagonal suggests.</summary>
    public double LeastCurvature { get; init; } = 1;

    /// <summary>Whether that curvature is too small for differences to tell from none.</summary>
    public bool IsLevel => LeastCurvature < 1e-12;

    /// <summary>Whether a minimum is one only because no step helps, its Newton step not being negligible.</summary>
    public bool IsLimitedByRounding { get; init; }

    /// <summary>Whether f is no parabola even at close range: a kink, or a minimum of higher order.</summary>
    public bool IsRough { get; init; }

    /// <summary>Whether some variable or direction has much less curvature than the others.</summary>
    public bool IsDegenerate { get; init; }

    /// <summary>The variables that have stopped mattering.</summary>
    public IReadOnlyList<int> Faded { get; init; } = [];
}
