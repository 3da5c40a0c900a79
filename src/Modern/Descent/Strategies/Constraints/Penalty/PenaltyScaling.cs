using Descent.Numerics;

namespace Descent.Strategies.Constraints.Penalty;

/// <summary>The units of f and of each row at a point, in which the penalty parameter is a pure number.</summary>
internal sealed class PenaltyScaling
{
    // The share of each variable's scale over which the curvature of f is measured.
    private const double ProbeShare = 1e-2;

    // How far a violation may grow in one round, in units of its row for each variable.
    private const double WallDistance = 100;

    private readonly ConstrainedProblem problem;
    private readonly Iterate point;
    private readonly double[] rowUnits;
    private readonly double unit;

    public PenaltyScaling(ConstrainedProblem problem, Iterate point)
    {
        this.problem = problem;
        this.point = point;
        double[] scales = problem.Scales.Coarse(point.X);
        rowUnits = RowScales.Units(problem, point);
        unit = UnitOfObjective(scales);
        TypicalSlope = Math.Max(Vectors.Norm(point.Gradient) / unit, Math.Sqrt(problem.Size) / Vectors.Norm(scales));
    }

    /// <summary>The norm that the merit's gradient has away from its minimum.</summary>
    public double TypicalSlope { get; }

    public MeritFunction Merit(double penalty, double[] multipliers)
    {
        double[] softness = Componentwise.Times(1 / Math.Sqrt(penalty), rowUnits);
        return new MeritFunction(problem, softness)
        {
            Unit = unit,
            Multipliers = multipliers,
            Walls = Componentwise.Combine([2, WallDistance * Math.Sqrt(problem.Size)], [point.Violations, rowUnits]),
        };
    }

    // What a move of its own scale in an average variable does to f, by its slope or by its curvature.
    private double UnitOfObjective(double[] scales)
    {
        double bySlope = Vectors.Norm(Componentwise.Product(point.Gradient, scales)) / Math.Sqrt(problem.Size);
        Iterate moved = point.Along(problem.RandomMove(point.X, scales), ProbeShare);
        double bend = moved.Value - point.Value - Vectors.Dot(point.Gradient, point.StepTo(moved));
        double byCurvature = 2 * Math.Abs(bend) / (ProbeShare * ProbeShare) / problem.Size;
        double[] candidates = [Math.Max(bySlope, byCurvature), bySlope, Math.Abs(point.Value), 1];
        return candidates.First(double.IsNormal);
    }
}
