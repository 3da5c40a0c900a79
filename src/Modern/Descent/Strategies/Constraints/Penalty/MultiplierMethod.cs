using Descent.Engine;
using Descent.Numerics;

namespace Descent.Strategies.Constraints.Penalty;

/// <summary>
/// The plan of <see cref="AugmentedLagrangian"/>: minimise the merit within the bounds, update the multipliers, and
/// stiffen the penalty if the constraints have not improved enough. A feasible local minimum of the merit is one of the
/// problem, so the default method's verdict on the merit is the verdict. E. Birgin and J. M. Martínez, Practical Augmented
/// Lagrangian Methods for Constrained Optimization (SIAM, 2014), algorithm 4.1.
/// </summary>
internal sealed class MultiplierMethod(ConstrainedProblem problem, Method inner)
{
    // The book's first penalty and its growth. It asks the residual only to halve; a quarter saves rounds.
    private const double FirstPenalty = 10;
    private const double Stiffening = 10;
    private const double SufficientRatio = 0.25;

    // Beyond this, rounding in the penalty hides f.
    private const double LargestPenalty = 1e14;
    private const int MostRounds = 100;

    // Rounds in a row that stiffening may fail to help before feasibility is sought for its own sake.
    private const int MostStuckRounds = 3;
    private const double StuckRatio = 0.9;

    // The residual, as a share of the size of a row's terms, from which a last projection changes f by nothing to speak of.
    private const double ResidualTolerance = 1e-9;

    // From this residual on, the default method minimises the merit and judges what it finds.
    private const double JudgedResidual = 1e-7;

    // The inner tolerance as a share of the gradient of f: in the first round, and at the least.
    private const double FirstInnerTolerance = 1e-3;
    private const double LeastInnerTolerance = 1e-9;

    // A round that needs more iterations is better spent with newer multipliers.
    private const long FirstInnerIterations = 2_000;
    private const long MostPolishingIterations = 200;
    private const long MostJudgedIterations = 50_000;

    // How far the start is moved at random, in scales.
    private const double Disturbance = 1e-3;

    // How far a violation may grow in one round, in units of its row.
    private const double WallDistance = 100;

    private readonly FeasibilitySearch feasibility = new(problem, Constrained.IsSmall(problem));
    private double[] multipliers = new double[problem.Constraints.Count];
    private long innerIterations = FirstInnerIterations;
    private double penalty = FirstPenalty;
    private double innerTolerance = FirstInnerTolerance;

    public Ending Solve(Iterate point)
    {
        bool needsFeasiblePoint = !point.IsDefined || !Componentwise.IsFinite(point.Gradient);
        double residual = double.PositiveInfinity;
        int stuckRounds = 0;
        for (int round = 0; round < MostRounds && penalty <= LargestPenalty; round++)
        {
            if (needsFeasiblePoint)
            {
                if (feasibility.From(point) is not { } feasible)
                {
                    return feasibility.Failure();
                }

                point = feasible;
                Array.Clear(multipliers);
                stuckRounds = 0;
            }

            Arrive(point);
            bool isJudged = residual <= JudgedResidual;
            MeritFunction merit = MeritAt(point, out double slope);
            Outcome outcome = isJudged ? Judge(merit, point) : Improve(merit, round == 0 ? Unsettled(point) : point, slope);
            Iterate next = problem.At(outcome.X);
            double[] sizes = RowScales.Sizes(problem, next);
            double violation = Componentwise.LargestRatio(next.Violations, sizes);
            double previous = residual;
            residual = Componentwise.LargestRatio(merit.Residuals(next.Rows), sizes);
            bool hasRunAway = outcome.Stop.Reason == StopReason.Unbounded || problem.Scales.HasRunAway(next.X);
            if (hasRunAway && violation <= ConstrainedProblem.FeasibilityTolerance)
            {
                Arrive(next);
                return Ending.RanAway(problem, next);
            }

            if (IsAgainstWall(merit, next, sizes))
            {
                penalty *= Stiffening;
                residual = previous;
                needsFeasiblePoint = false;
                continue;
            }

            point = next;
            multipliers = merit.MultipliersAt(point.Rows);
            if (isJudged && residual <= ResidualTolerance && Conclude(point, outcome, sizes, merit.Unit!.Value) is { } ending)
            {
                return ending;
            }

            if (outcome.Stop.Reason == StopReason.IterationLimit)
            {
                // The residual of an unfinished minimisation says nothing of the penalty, and a stiffer one is slower.
                innerIterations = Math.Min(2 * innerIterations, MostJudgedIterations);
                needsFeasiblePoint = false;
                continue;
            }

            innerTolerance = Math.Max(Math.Min(innerTolerance, residual) / Stiffening, LeastInnerTolerance);
            bool isStuck = violation > ConstrainedProblem.ActivityTolerance && residual > StuckRatio * previous;
            stuckRounds = isStuck ? stuckRounds + 1 : 0;
            needsFeasiblePoint = stuckRounds >= MostStuckRounds;
            if (residual > SufficientRatio * previous && residual > ResidualTolerance)
            {
                penalty *= Stiffening;
            }
        }

        if (!problem.Incumbent.IsFeasible)
        {
            if (feasibility.From(point) is not { } feasible)
            {
                return feasibility.Failure();
            }

            problem.Arrive(feasible);
        }

        return Ending.Stalled("A feasible point was found, but the multipliers did not settle, so it may be no minimum.");
    }

    // A symmetric start stays symmetric under every gradient method, and so may end on a saddle.
    private Iterate Unsettled(Iterate point)
    {
        Iterate moved = point.Along(problem.RandomMove(point.X, problem.Scales.At(point.X)), Disturbance);
        return moved.IsDefined ? moved : point;
    }

    private void Arrive(Iterate point) => problem.Arrive(point, RowScales.Sizes(problem, point));

    // The units of f and of the rows are measured anew in each round, so that the penalty is a pure number.
    private MeritFunction MeritAt(Iterate point, out double slope)
    {
        double[] scales = problem.Scales.Coarse(point.X);
        double[] units = RowScales.Units(problem, point);
        double unit = UnitOfObjective(point, scales);
        slope = Math.Max(Vectors.Norm(point.Gradient) / unit, Math.Sqrt(problem.Size) / Vectors.Norm(scales));
        return new MeritFunction(problem, Componentwise.Times(1 / Math.Sqrt(penalty), units))
        {
            Unit = unit,
            Multipliers = multipliers,
            Walls = [.. units.Select((size, i) => 2 * point.Violations[i] + WallDistance * Math.Sqrt(problem.Size) * size)],
        };
    }

    // What a move of its own scale in an average variable does to f, by its slope or else by its curvature.
    private double UnitOfObjective(Iterate point, double[] scales)
    {
        const double ProbeShare = 1e-2;
        double bySlope = Vectors.Norm(Componentwise.Product(point.Gradient, scales)) / Math.Sqrt(problem.Size);
        Iterate moved = point.Along(problem.RandomMove(point.X, scales), ProbeShare);
        double bend = moved.Value - point.Value - Vectors.Dot(point.Gradient, point.StepTo(moved));
        double byCurvature = 2 * Math.Abs(bend) / (ProbeShare * ProbeShare) / problem.Size;
        double[] candidates = [double.MaxNumber(bySlope, byCurvature), bySlope, Math.Abs(point.Value), 1];
        return candidates.First(double.IsNormal);
    }

    private Outcome Improve(MeritFunction merit, Iterate point, double slope)
    {
        RunOptions options = problem.Run.ChildOptions with
        {
            Tolerance = innerTolerance * slope,
            MaxIterations = innerIterations,
        };
        return merit.Minimize(inner is Auto ? new Lbfgs() : inner, point.X, options);
    }

    private Outcome Judge(MeritFunction merit, Iterate point)
    {
        RunOptions options = problem.Run.ChildOptions with
        {
            Tolerance = problem.Run.Options.Tolerance / merit.Unit,
            MaxIterations = MostJudgedIterations,
        };
        return merit.Minimize(new Auto(), point.X, options, offersGradient: problem.HasExactDerivatives);
    }

    // Far out along a feasible ray, rounding alone reaches the walls. That is progress, not a penalty that is too soft.
    private static bool IsAgainstWall(MeritFunction merit, Iterate point, double[] sizes) =>
        merit.HasHitWall
        && point.Violations.Where((miss, i) => miss > merit.Walls![i] / 2 && miss > ResidualTolerance * sizes[i]).Any();

    // Puts each row with a multiplier exactly on its limit, without moving a variable off its bound.
    private Iterate? Polish(Iterate point, double[] sizes)
    {
        Interval[] limits = [.. problem.Constraints.Limits.Select((given, i) => multipliers[i] switch
        {
            > 0 => given with { Upper = given.Lower },
            < 0 => given with { Lower = given.Upper },
            _ => given,
        })];
        double[] lower = [.. point.X.Select((value, j) => problem.IsOnBound(j, value) ? value : problem.Bounds.Lower(j))];
        double[] upper = [.. point.X.Select((value, j) => problem.IsOnBound(j, value) ? value : problem.Bounds.Upper(j))];
        double[] softness = Array.ConvertAll(sizes, size => size > 0 ? ResidualTolerance * size : 1);
        var squares = new MeritFunction(problem, softness) { Limits = limits, Bounds = new Bounds(lower, upper) };
        RunOptions options = problem.Run.ChildOptions with { Tolerance = 0, MaxIterations = MostPolishingIterations };
        Iterate polished = problem.At(squares.Minimize(new Lbfgs(), point.X, options).X);
        return new[] { polished, point }.FirstOrDefault(
            candidate => Componentwise.LargestRatio(candidate.Violations, sizes) <= ConstrainedProblem.FeasibilityTolerance);
    }

    // Null if the rounds should go on.
    private Ending? Conclude(Iterate point, Outcome verdict, double[] sizes, double unit)
    {
        if (Polish(point, sizes) is not { IsDefined: true } feasible)
        {
            return null;
        }

        problem.Arrive(feasible);
        if (!verdict.Converged)
        {
            bool isStillFalling = verdict.Stop.Reason is StopReason.IterationLimit or StopReason.Unbounded;
            return isStillFalling
                ? null
                : Ending.Stalled($"The point is feasible, but was not shown to be a minimum. {verdict.Stop.Message}");
        }

        bool[] isActive = [.. feasible.Rows.Select(
            (row, i) => multipliers[i] != 0 || problem.Constraints.Gap(i, row) <= ConstrainedProblem.ActivityTolerance * sizes[i])];
        const string Why = "it is one of the augmented Lagrangian";
        return Ending.Minimum(problem, feasible, multipliers, Why, verdict.GradientNorm * unit) with { IsActive = isActive };
    }
}
