using Descent.Numerics;
using Descent.Numerics.Quadratic;

namespace Descent.Strategies.Constraints.Verdict;

/// <summary>
/// The constraints and bounds on whose limits a feasible point lies, and their multipliers: those of the right signs
/// that leave the least of the gradient unexplained. No estimate of curvature enters, so none can mislead.
/// </summary>
internal sealed class ActiveSet
{
    // A multiplier that accounts for less than this share of how f varies may be zero. To err that way is safe.
    private const double WeakShare = 1e-6;

    private readonly double tolerance;

    // The rows, then the bounds.
    private readonly LinearConstraint[] cones;
    private readonly bool[] isStrong;

    /// <param name="problem">The limits and scales.</param>
    /// <param name="point">A differentiable feasible point.</param>
    /// <param name="tolerance">How near a limit counts as on it, as a share of the size of what is limited.</param>
    public ActiveSet(ConstrainedProblem problem, Iterate point, double tolerance = ConstrainedProblem.ActivityTolerance)
    {
        this.tolerance = Math.Max(tolerance, problem.Noise.Share);
        Scales = problem.Scales.At(point.X);
        Rows = [.. point.Rows.Select((row, i) => Cone(point.Jacobian[i], row, problem.Constraints.Limits[i]))];
        Bounds = [.. point.X.Select((value, j) => Cone(Componentwise.Unit(problem.Size, j), value, point.Range(j)))];
        cones = [.. Rows, .. Bounds];

        var program = new QuadraticProgram(QuadraticProgram.Diagonal(1, Scales), point.Gradient, cones)
        {
            Accuracy = problem.JacobianAccuracy,
        };
        double[] multipliers = program.Solve()?.Multipliers ?? new double[cones.Length];
        Multipliers = multipliers[..Rows.Length];

        double negligible = WeakShare * (Math.Abs(point.Value) + Componentwise.AbsoluteDot(point.Gradient, Scales));
        isStrong = [.. cones.Select((cone, k) => HoldsFirmly(cone, multipliers[k], negligible))];
    }

    public double[] Scales { get; }

    /// <summary>What each row asks of a direction: a limit of 0 on a side that is active, and none otherwise.</summary>
    public LinearConstraint[] Rows { get; }

    /// <summary>The same for each variable's bounds.</summary>
    public LinearConstraint[] Bounds { get; }

    public double[] Multipliers { get; }

    /// <summary>The equalities, and the rows and bounds that f presses against. Leaving one raises f at once.</summary>
    public IEnumerable<LinearConstraint> Strong => cones.Where((_, k) => isStrong[k]);

    /// <summary>Those that are active without a multiplier. Only curvature can tell whether to leave one.</summary>
    public IEnumerable<LinearConstraint> Weak => cones.Where((cone, k) => IsActive(cone) && !isStrong[k]);

    public static bool IsActive(LinearConstraint cone) => cone.Lower == 0 || cone.Upper == 0;

    public bool IsStrongRow(int row) => isStrong[row];

    public bool IsStrongBound(int variable) => isStrong[Rows.Length + variable];

    private bool HoldsFirmly(LinearConstraint cone, double multiplier, double negligible) =>
        cone.Lower == cone.Upper || Math.Abs(multiplier) * Componentwise.AbsoluteDot(cone.Normal, Scales) > negligible;

    private LinearConstraint Cone(double[] normal, double value, Interval limits)
    {
        double near = tolerance * (Math.Abs(value) + Componentwise.AbsoluteDot(normal, Scales));
        bool isEquality = limits.Lower == limits.Upper;
        return new LinearConstraint(
            normal,
            isEquality || value - limits.Lower <= near ? 0 : double.NegativeInfinity,
            isEquality || limits.Upper - value <= near ? 0 : double.PositiveInfinity);
    }
}
