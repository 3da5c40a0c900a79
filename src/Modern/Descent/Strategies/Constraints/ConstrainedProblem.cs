using Descent.Engine;
using Descent.Numerics;

namespace Descent.Strategies.Constraints;

/// <summary>What the parts of one constrained run share: the functions, the scales and the meaning of "feasible".</summary>
internal sealed class ConstrainedProblem
{
    /// <summary>A constraint holds if it is missed by no more than this share of the size of its terms.</summary>
    public const double FeasibilityTolerance = 1e-10;

    /// <summary>A constraint is active if it is within this share of the size of its terms from a limit.</summary>
    public const double ActivityTolerance = 1e-8;

    // What a variable near zero adds to the size of a constraint: with the tolerance, the rounding of its scale.
    private const double ShareOfScale = 1e-5;

    // The relative errors of derivatives that are computed, and of central differences (ε^⅔), with a margin.
    private const double ComputedAccuracy = 64 * Rounding.Epsilon;
    private const double DifferencedAccuracy = 1e-9;

    public ConstrainedProblem(Run run)
    {
        Run = run;
        Constraints = new ConstraintSet(run.Problem);
        Scales = new Scales(run.Start, run.Bounds);
        Incumbent = new Incumbent(run.Start, Constraints.Count);
        Noise = new ValueNoise(this);
        LatestRowSizes = new double[Constraints.Count];
    }

    public Run Run { get; }

    public ConstraintSet Constraints { get; }

    public Scales Scales { get; }

    public Incumbent Incumbent { get; }

    public ValueNoise Noise { get; }

    public Bounds Bounds => Run.Bounds;

    public int Size => Run.Size;

    /// <summary>Chooses probes and further starts. The seed is fixed, so that a run repeats.</summary>
    public SeededRandom Random { get; } = new(seed: 1);

    public bool HasExactDerivatives => Run.Capabilities.HasGradient && Constraints.IsExact;

    public double JacobianAccuracy => Constraints.IsExact ? ComputedAccuracy : DifferencedAccuracy;

    public double GradientAccuracy =>
        HasExactDerivatives ? ComputedAccuracy : Math.Max(DifferencedAccuracy, Math.Pow(Noise.Share, 2.0 / 3));

    /// <summary>The largest violation at the point that the observer is being shown.</summary>
    public double ShownViolation { get; private set; }

    /// <summary>The sizes of the rows at the latest point that a method has arrived at.</summary>
    public double[] LatestRowSizes { get; private set; }

    /// <summary>The merit function that a child run is minimising, if there is one.</summary>
    public Penalty.MeritFunction? ActiveMerit { get; set; }

    public Iterate At(ReadOnlySpan<double> x) => new(this, x.ToArray());

    public bool IsOnBound(int variable, double value) =>
        value == Bounds.Lower(variable) || value == Bounds.Upper(variable);

    /// <summary>The size to which each variable's rounding is proportional. One on a bound is exact.</summary>
    public double[] Magnitudes(double[] x)
    {
        double[] scales = Scales.At(x);
        return [.. x.Select((value, j) => Math.Max(Math.Abs(value), IsOnBound(j, value) ? 0 : ShareOfScale * scales[j]))];
    }

    /// <summary>The size of each row's terms, |c| + Σ |∂c/∂x| · |x|, which has that row's unit and no other.</summary>
    public double[] RowSizes(Iterate point)
    {
        double[] magnitudes = Magnitudes(point.X);
        return [.. point.Rows.Select((row, i) => Math.Abs(row) + Componentwise.AbsoluteDot(point.Jacobian[i], magnitudes))];
    }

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

    /// <summary>The uncertainty of f near a point: its noise, its own rounding, and the effect of rounding x.</summary>
    public double Uncertainty(Iterate point) => Noise.Level + Rounding.UsualNoise * point.Variation;

    public bool IsFeasible(Iterate point) => RelativeViolation(point) <= FeasibilityTolerance;

    /// <summary>Takes note of a point at which a method has arrived, and returns whether it is feasible.</summary>
    /// <param name="point">The point.</param>
    /// <param name="rowSizes">The sizes of its rows, by which that is decided; null if it is known to be.</param>
    public bool Arrive(Iterate point, double[]? rowSizes = null)
    {
        bool isFeasible = rowSizes is null || Componentwise.LargestRatio(point.Violations, rowSizes) <= FeasibilityTolerance;
        LatestRowSizes = rowSizes ?? LatestRowSizes;
        Scales.Visit(point.X);
        Incumbent.Offer(point.X, point.Value, point.Rows, point.Violation, isFeasible);
        return isFeasible;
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

    /// <summary>A normal random move of this size in each variable, turned away from any bound that it rests on.</summary>
    public double[] RandomMove(double[] x, double[] sizes)
    {
        double[] move = Array.ConvertAll(sizes, size => size * Random.NextNormal());
        return [.. move.Select((part, j) => Bounds.Blocks(j, x[j], part) ? -part : part)];
    }
}
