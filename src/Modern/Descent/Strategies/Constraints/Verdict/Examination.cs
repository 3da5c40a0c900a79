using Descent.Engine;
using Descent.Numerics;
using Descent.Strategies.Constraints.Sequential;

namespace Descent.Strategies.Constraints.Verdict;

/// <summary>
/// Decides whether a feasible point is a local minimum, or else finds a lower one. The conditions of Karush, Kuhn and
/// Tucker also hold at saddles and maxima, and a quasi-Newton matrix can make any step short; so the curvature is
/// measured, and wherever it leaves a doubt, f itself is tried along the constraints.
/// </summary>
internal sealed class Examination
{
    // A Newton step this short, in scales, ends at the minimum.
    private const double NewtonTolerance = 1e-4;

    // Convergence to a regular minimum leaves a shorter step than this. A longer one may point to an inflection.
    private const double RegularStep = 3e-7;

    // A Newton step this short would not change the digits that mean anything.
    private const double NotWorthTaking = 1e-10;

    // Where the trials in a doubtful direction begin, in scales: near enough to be local, and far above rounding.
    private const double TrialDistance = 1e-3;

    // A promised fall of this many times the rounding should have shown.
    private const double VisibleFall = 100;

    // The radius that places a kink precisely, as a share of the usual probe.
    private const double FineRadius = 1e-3;

    // Multipliers whose terms are this many times the gradient that they sum to, or a slope that grows this much over
    // the trial distance, are what rounding leaves of an infinite multiplier: about 1 / √ε, and 1e-3 / √ε.
    private const double Cancellation = 1e6;
    private const double SlopeGrowth = 1e3;

    // Slopes that promise this many times the whole range of f are suspect.
    private const double Steepness = 1e4;

    // At this growth the usual probe is ten times as long as the start was large.
    private const double UnresolvedGrowth = 1e7;

    private const int BlindDirections = 20;

    private readonly ConstrainedProblem problem;
    private readonly StepTest test;
    private readonly Iterate point;
    private readonly ActiveSet active;
    private readonly FeasiblePaths freePaths;
    private readonly PathSearch freeSearch;
    private bool hasSampled;
    private bool hadDoubts;

    private Examination(ConstrainedProblem problem, StepTest test, Iterate point)
    {
        this.problem = problem;
        this.test = test;
        this.point = point;
        active = new ActiveSet(problem, point);
        freePaths = new FeasiblePaths(problem, point, active, holdsActive: false);
        freeSearch = new PathSearch(problem, freePaths, new double[problem.Size]);
    }

    /// <summary>Either a lower feasible point from which to go on, or how the run ends.</summary>
    public static Finding Of(ConstrainedProblem problem, StepTest test, Iterate point)
    {
        var examination = new Examination(problem, test, point);
        Finding finding = examination.ByDerivatives();
        if (finding.Ending?.Point is null)
        {
            return finding;
        }

        // Very far from the start, a point may seem to be a kink or a cusp only because the probes are too coarse,
        // and rounding may hide a narrow valley that still descends.
        bool isDegenerate = examination.IsDegenerate();
        bool isIrregular = isDegenerate || examination.hasSampled;
        double growth = Componentwise.LargestRatio(point.X, problem.Scales.First);
        bool hasLostTheStart = examination.hadDoubts && growth > 1 / Rounding.Epsilon;
        if (hasLostTheStart || (isIrregular && growth > UnresolvedGrowth))
        {
            const string Why = "The variables have grown too large to show whether f has an optimum or is unbounded.";
            return new Finding(Ending: new Ending(new Stop(StopReason.PrecisionExhausted, Why)));
        }

        if (isDegenerate)
        {
            return examination.ByValues();
        }

        // A slope that is all but infinite across a constraint drowns the slope along it. Far out, the tolerances have
        // grown with the variables, and a mere bend of a constraint can pass for a minimum.
        bool isSteep = point.Variation > Steepness * test.Range(point);
        bool needsValues = isSteep || problem.Scales.IsFarOut(point.X);
        return needsValues && examination.LowerAtRandom() is { } lower ? new Finding(lower) : finding;
    }

    private Finding ByDerivatives()
    {
        var tangent = new TangentSpace(active);
        if (tangent.Basis.Length == 0)
        {
            return Minimum(point, active, active.Multipliers, "what is active there leaves no way to improve");
        }

        var model = new ReducedModel(problem, point, active, tangent);
        var heldPaths = new FeasiblePaths(problem, point, active, holdsActive: true);
        var search = new PathSearch(problem, heldPaths, model.Curvatures);
        double[] newton = model.NewtonStep() ?? new double[problem.Size];
        double length = Componentwise.LargestRatio(newton, active.Scales);
        bool isNear = test.IsNegligible(point, newton, Fall(newton), NewtonTolerance);
        if (!isNear && search.Descend(newton) is { } downhill)
        {
            return new Finding(downhill);
        }

        bool isOnPlateau = !isNear && search.WasLevel;
        foreach (double[] direction in model.DoubtfulDirections(doubtsAll: !model.IsQuadratic || length > RegularStep))
        {
            hadDoubts = true;
            if (search.Explore(direction, TrialDistance * model.Shortening) is { } beyond)
            {
                return new Finding(beyond);
            }
        }

        if (isOnPlateau)
        {
            return new Finding(Ending: Ending.Plateau(newton, active.Scales));
        }

        bool isExplained = isNear || Fall(newton) <= VisibleFall * search.Noise(point);
        return isExplained && model.IsQuadratic ? Polished(newton, search) : BySampling(newton);
    }

    // The model is no parabola, or promises a fall that does not come.
    private Finding BySampling(double[] newton)
    {
        hasSampled = true;
        double radius = CurvatureProbe.UsualLength(problem);
        var sampling = new GradientSampling(problem, point, radius);
        if (sampling.Search(freeSearch) is { } lower)
        {
            return new Finding(lower);
        }

        if (sampling.Multipliers is { } multipliers)
        {
            return new GradientSampling(problem, point, FineRadius * radius).Search(freeSearch) is { } finer
                ? new Finding(finer)
                : Minimum(point, active, multipliers, "the gradients around it leave no way to improve");
        }

        bool hasStep = newton.Any(part => part != 0);
        if (hasStep && freePaths.IsBlocked(newton, TrialDistance))
        {
            return ByValues();
        }

        if (hasStep && IsBeyondResolution(newton))
        {
            return Minimum(point, active, active.Multipliers, "what could still be gained is too small to measure");
        }

        const string Mismatch = "The point is feasible, but f does not improve where the gradients say that it does. "
            + "A gradient may be wrong, or a function too noisy, or undefined just beyond the point.";
        return new Finding(Ending: new Ending(new Stop(StopReason.GradientMismatch, Mismatch)));
    }

    // Whether a step that failed is lost in the noise of f, or far shorter than the steps of its differences.
    private bool IsBeyondResolution(double[] newton)
    {
        double length = Componentwise.LargestRatio(newton, problem.Scales.Typical());
        bool isBelowDifferences = !problem.Run.Capabilities.HasGradient && length <= NotWorthTaking;
        return isBelowDifferences || (length <= TrialDistance && Fall(newton) <= problem.Noise.Along(point.X, newton));
    }

    // At a cusp or a crossing the gradients of the constraints do not describe the feasible set.
    private Finding ByValues() => LowerAtRandom() is { } lower
        ? new Finding(lower)
        : Minimum(point, active, null, "no feasible point tried near it is better. No multipliers exist here");

    private Iterate? LowerAtRandom() => Enumerable.Range(0, BlindDirections)
        .Select(_ => freeSearch.Explore(problem.RandomMove(point.X, active.Scales), TrialDistance))
        .FirstOrDefault(lower => lower is not null);

    // Whether the multipliers exist only by rounding: they cancel each other, or belong to a slope that vanishes here.
    private bool IsDegenerate()
    {
        double[] slopes = point.RowSlopes(active.Scales);
        double pressure = Componentwise.AbsoluteDot(active.Multipliers, slopes);
        if (pressure > Cancellation * Componentwise.AbsoluteDot(point.Gradient, active.Scales))
        {
            return true;
        }

        Iterate nearby = point.Along(problem.RandomMove(point.X, active.Scales), TrialDistance);
        double[] nearbySlopes = nearby.RowSlopes(active.Scales);
        return slopes.Where((slope, i) => active.IsStrongRow(i) && nearbySlopes[i] > SlopeGrowth * slope).Any();
    }

    private Finding Polished(double[] newton, PathSearch search)
    {
        const string Why = "f is level along the active constraints, and no direction improves it";
        double length = Componentwise.LargestRatio(newton, active.Scales);
        bool isWorthTaking = length > NotWorthTaking && (length <= NewtonTolerance || problem.Noise.Level > 0);
        Iterate? last = isWorthTaking ? new Projection(problem).Project(point.Along(newton)) : null;
        if (last is null || !(last.Value <= point.Value + search.Noise(last)) || !last.IsDifferentiable)
        {
            return Minimum(point, active, active.Multipliers, Why);
        }

        var activeAtLast = new ActiveSet(problem, last);
        return Minimum(last, activeAtLast, activeAtLast.Multipliers, Why);
    }

    private double Fall(double[] newton) => -Vectors.Dot(point.Gradient, newton) / 2;

    private Finding Minimum(Iterate minimum, ActiveSet at, double[]? multipliers, string why)
    {
        double gradientNorm = problem.Stationarity(minimum, at.Multipliers);
        Ending ending = Ending.Minimum(problem, minimum, multipliers, why, gradientNorm);
        return new Finding(Ending: ending with { IsActive = Array.ConvertAll(at.Rows, ActiveSet.IsActive) });
    }

    /// <summary>One of the two is given.</summary>
    public sealed record Finding(Iterate? Lower = null, Ending? Ending = null);
}
