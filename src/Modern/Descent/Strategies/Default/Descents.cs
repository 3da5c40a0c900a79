using Descent.Engine;
using Descent.Judgement;
using Descent.LineSearches;

namespace Descent.Strategies;

/// <summary>
/// The default's quasi-Newton descents. Each moves a point until there is a reason to ask the judge. BFGS needs fewer
/// evaluations than L-BFGS, above all in an ill-conditioned valley, and is used wherever its matrix is worth its cost.
/// </summary>
internal sealed class Descents
{
    // Up to the first size an iteration of BFGS costs about what one of L-BFGS does. At the second, its matrix takes
    // 8 MB and a fraction of a millisecond, which is worth it once L-BFGS has failed to finish.
    private const int CheapDenseVariables = 64;
    private const int MostDenseVariables = 1000;

    // The pairs that L-BFGS keeps across kinks, where there is no room for a matrix.
    private const int KinkMemory = 20;

    // Conjugate gradients would finish a quadratic in n steps, and a chain of curved valleys takes about 5n. A descent
    // that takes clearly more is crawling. Across kinks, where BFGS is only linear, it is given so many times longer.
    private const int BaseIterations = 400;
    private const int IterationsPerVariable = 8;
    private const int KinkPatience = 10;
    private const int BriefIterations = 10;

    private readonly Run run;
    private readonly Yardstick yardstick;
    private readonly Preconditioner preconditioner;
    private readonly ResettingRestarts restarts;
    private readonly PauseRule pauses;
    private LineSearchStepper smooth;
    private LineSearchStepper? nonsmooth;
    private bool isDense;

    public Descents(Run run, Yardstick yardstick, Judge judge, Headway headway)
    {
        this.run = run;
        this.yardstick = yardstick;
        preconditioner = new Preconditioner(run, yardstick, judge);
        restarts = new ResettingRestarts(period: 0, sufficientDescent: 0, _ => preconditioner.Scale);
        pauses = new PauseRule(run, yardstick, headway, Rescale);
        isDense = run.Size <= CheapDenseVariables;
        smooth = CreateSmooth();
    }

    /// <summary>Whether some descent has crawled, which shows that the problem is ill-conditioned.</summary>
    public bool HasCrawled { get; private set; }

    private long UsualIterations => BaseIterations + (long)IterationsPerVariable * run.Size;

    /// <summary>With the scales that the point's own sizes suggest.</summary>
    public Ending FromStart(Point point)
    {
        Ending ending = Descend(smooth, point, preconditioner.SetFromStart(point), 0, UsualIterations);
        if (ending != Ending.Crawling || isDense || run.Size > MostDenseVariables)
        {
            return ending;
        }

        isDense = true;
        smooth = CreateSmooth();
        return Descend(smooth, point, firstStep: null, run.Size, UsualIterations);
    }

    /// <summary>With the scales that the judge has just measured, after it has turned down so many points.</summary>
    public Ending Resume(Point point, int rejections)
    {
        // A method that begins afresh proposes short steps until it has learnt the valley. They mean nothing, and the
        // more often they have misled, the longer they are ignored.
        long leastIterations = (long)Math.Min(Math.Pow(4, rejections - 1) - 1, UsualIterations / 2.0);
        return Descend(smooth, point, preconditioner.SetFromJudge(point), leastIterations, UsualIterations);
    }

    /// <summary>
    /// A short descent from a point that has been nudged, which only has to show whether f goes lower.
    /// </summary>
    public void Briefly(Point point, double nudgeLength)
    {
        preconditioner.Clear();
        Descend(smooth, point, nudgeLength / point.GradientNorm / 2, 0, BriefIterations);
    }

    /// <summary>BFGS with a weak Wolfe search, which does well on kinks (Lewis and Overton, 2013).</summary>
    public void AcrossKinks(Point point)
    {
        nonsmooth ??= CreateStepper(
            run.Size <= MostDenseVariables
                ? new BfgsDirection(run.Size, run.Workspace) { IsSelfScaling = false }
                : new Lbfgs { Memory = KinkMemory }.CreateDirection(run),
            new WeakWolfe());
        Descend(nonsmooth, point, preconditioner.SetFromSizes(point), 0, KinkPatience * UsualIterations);
    }

    private LineSearchStepper CreateSmooth()
    {
        LineSearchMethod method = isDense ? new Bfgs() : new Lbfgs();
        return CreateStepper(method.CreateDirection(run), StrongWolfe.Loose);
    }

    private LineSearchStepper CreateStepper(Direction direction, LineSearch search) =>
        new(run, new LineSearchParts(direction, search, restarts, pauses, Region.Of(run)))
        {
            OriginalValue = yardstick.StartValue,
            GivesUpAtOnce = true,
        };

    private Ending Descend(
        LineSearchStepper stepper,
        Point point,
        double? firstStep,
        long leastIterations,
        long mostIterations)
    {
        pauses.Begin(stepper, leastIterations, mostIterations, isSmooth: stepper == smooth);
        stepper.KnownStart = point;
        stepper.FirstStep = firstStep;
        Stop stop = stepper.Solve();
        if (stop.Reason is StopReason.IterationLimit or StopReason.TimeLimit or StopReason.Cancelled)
        {
            throw new RunStoppedException(stop, run.Budget);
        }

        point.CopyFrom(stepper.Point);
        yardstick.NoteNoise(stepper.MeasuredNoise, point.Value);
        HasCrawled |= pauses.Ending == Ending.Crawling && mostIterations >= UsualIterations;
        return pauses.Ending;
    }

    private void Rescale(Point point)
    {
        if (preconditioner.TryImprove(point))
        {
            restarts.Request();
            smooth.FirstStep = 1;
        }
    }
}
