using Descent.Engine;
using Descent.Numerics;

namespace Descent.Strategies.Constraints;

/// <summary>What the parts of a constrained run share: the functions, the scales and what "feasible" means.</summary>
internal sealed class ConstrainedProblem
{
    /// <summary>A constraint holds if it is missed by no more than this share of the size of its terms.</summary>
    public const double FeasibilityTolerance = 1e-10;

    /// <summary>A constraint is active if it is within this share of the size of its terms from a limit.</summary>
    public const double ActivityTolerance = 1e-8;

    // What a variable near zero adds to the size of a constraint: with the tolerance, the rounding of its scale.
    // Only Newton's method gets so far, so a large problem is asked for less.
    private const double ShareOfScale = 1e-5;
    private const double LargeShareOfScale = 0.1;

    // The relative errors of derivatives that are computed, and of central differences (ε^⅔), with a margin.
    private const double ComputedAccuracy = 64 * Rounding.Epsilon;
    private const double DifferencedAccuracy = 1e-9;

    // The work of a step of SQP that takes some hundredths of a second: 270 variables with a few constraints.
    private const double SmallWork = 2e7;

    // Those at the latest point that a method has arrived at.
    private double[] latestRowSizes;

    public ConstrainedProblem(Run run)
    {
        Run = run;
        Scales = new Scales(run.Start, run.Bounds);
        Constraints = new ConstraintSet(run.Problem, Scales);
        Incumbent = new Incumbent(run.Start, Constraints.Count);
        Noise = new ValueNoise(this);
        Differences = new ObjectiveDifferences(this);
        latestRowSizes = new double[Constraints.Count];
    }

    public Run Run { get; }

    public ConstraintSet Constraints { get; }

    public Scales Scales { get; }

    public Incumbent Incumbent { get; }

    public ValueNoise Noise { get; }

    public ObjectiveDifferences Differences { get; }

    public Bounds Bounds => Run.Bounds;

    public int Size => Run.Size;

    /// <summary>The operations of a step of SQP, n² (n + m).</summary>
    public double DenseWork => (double)Size * Size * (Size + Constraints.Count);

    /// <summary>Whether dense matrices cost little.</summary>
    public bool IsSmall => DenseWork <= SmallWork;

    /// <summary>Chooses probes and further starts. The seed is fixed, so that a run repeats.</summary>
    public SeededRandom Random { get; } = new(seed: 1);

    public bool HasExactDerivatives => Run.Capabilities.HasGradient && Constraints.IsExact;

    public double JacobianAccuracy => Constraints.IsExact ? ComputedAccuracy : DifferencedAccuracy;

    public double GradientAccuracy =>
        HasExactDerivatives ? ComputedAccuracy : Math.Max(DifferencedAccuracy, Math.Pow(Noise.Share, 2.0 / 3));

    /// <summary>The largest violation at the point that the observer is being shown.</summary>
    public double ShownViolation { get; private set; }

    /// <summary>The merit function that a child run is minimising, if there is one.</summary>
    public Penalty.MeritFunction? ActiveMerit { get; set; }

    public static bool IsFeasible(Iterate point, double[] rowSizes) =>
        Componentwise.LargestRatio(point.Violations, rowSizes) <= FeasibilityTolerance;

    /// <summary>
    /// Whether a point of a small problem is feasible. More than the usual rounding is excused only if the linearised
    /// constraints are consistent, as they would be if noise were to blame.
    /// </summary>
    public bool IsFeasible(Iterate point)
    {
        double violation = RelativeViolation(point);
        if (violation <= ComputedAccuracy || !(violation <= FeasibilityTolerance))
        {
            return violation <= ComputedAccuracy;
        }

        var linear = new Sequential.Linearisation(this, point);
        return linear.Shortest(linear.Rows(point.Rows)) is not null;
    }

    public Iterate At(ReadOnlySpan<double> x) => new(this, x.ToArray());

    public bool IsOnBound(int variable, double value) =>
        value == Bounds.Lower(variable) || value == Bounds.Upper(variable);

    /// <summary>The size to which each variable's rounding is proportional. One on a bound is exact.</summary>
    public double[] Magnitudes(double[] x)
    {
        // A visit far out must not loosen the constraints of a small problem for good.
        double[] scales = Scales.At(x);
        double[] floors = IsSmall
            ? Componentwise.Times(ShareOfScale, [.. scales.Zip(Scales.First, Math.Min)])
            : Componentwise.Times(LargeShareOfScale, scales);
        return [.. x.Select((value, j) => Math.Max(Math.Abs(value), IsOnBound(j, value) ? 0 : floors[j]))];
    }

    /// <summary>The size of each row's terms, which has that row's unit and no other.</summary>
    public double[] RowSizes(Iterate point) => point.RowTerms(Magnitudes(point.X));

    /// <summary>The largest violation as a share of its row's size. It needs the Jacobian, unless it is 0.</summary>
    public double RelativeViolation(Iterate point)
    {
        if (point.Violation == 0)
        {
            return 0;
        }

        return point.HasFiniteJacobian
            ? Componentwise.LargestRatio(point.Violations, RowSizes(point))
            : double.PositiveInfinity;
    }

    /// <summary>Which of these values are on a limit, by the latest sizes known. It evaluates nothing.</summary>
    public bool[] ActiveRows(double[] values) =>
        [.. values.Select((value, i) => Constraints.Gap(i, value) <= ActivityTolerance * latestRowSizes[i])];

    /// <summary>The uncertainty of f near a point: its noise, its own rounding, and the effect of rounding x.</summary>
    public double Uncertainty(Iterate point) => Noise.Level + Rounding.UsualNoise * point.Variation;

    /// <summary>Takes note of a point at which a method has arrived, and returns whether it is feasible.</summary>
    public bool Arrive(Iterate point, double[] rowSizes)
    {
        bool isFeasible = IsFeasible(point, rowSizes) && (!IsSmall || IsFeasible(point));
        latestRowSizes = rowSizes;
        Scales.Visit(point.X);
        Incumbent.Offer(point, isFeasible);
        return isFeasible;
    }

    /// <summary>Ends the run if it is cancelled or out of time. For work on the constraints alone.</summary>
    public void CheckInterruption()
    {
        if (Run.Budget.BeforeIteration() is { Reason: not StopReason.IterationLimit } stop)
        {
            throw new RunStoppedException(stop, Run.Budget);
        }
    }

    public void ShowStart(Iterate start)
    {
        ShownViolation = start.Violation;
        Run.ShowStart(new Estimate(start.X, start.Value));
    }

    public void EndIteration(Iterate point, double gradientNorm = double.NaN)
    {
        ShownViolation = point.Violation;
        Run.EndIteration(new Estimate(point.X, point.Value, gradientNorm));
    }

    /// <summary>The norm of the Lagrangian's gradient, projected onto the bounds.</summary>
    public double Stationarity(Iterate point, double[] multipliers)
    {
        double[] gradient = point.LagrangianGradient(multipliers);
        Bounds.ProjectGradient(point.X, gradient);
        return Vectors.Norm(gradient);
    }

    /// <summary>A normal random move of these sizes, turned away from any bound that a variable rests on.</summary>
    public double[] RandomMove(double[] x, double[] sizes)
    {
        double[] move = Array.ConvertAll(sizes, size => size * Random.NextNormal());
        return [.. move.Select((part, j) => Bounds.Blocks(j, x[j], part) ? -part : part)];
    }
}
