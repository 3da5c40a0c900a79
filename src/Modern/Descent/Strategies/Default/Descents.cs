using Descent.Engine;
using Descent.Judgement;
using Descent.LineSearches;

namespace Descent.Strategies;

/// <summary>The default's quasi-Newton descents. Each moves a point until there is a reason to ask the judge.</summary>
internal sealed class Descents
{
    // L-BFGS keeps more pairs where they are cheap: about this many numbers a vector's place, within these limits.
    private const int MemoryRoom = 1000;
    private const int LeastMemory = 6;
    private const int MostMemory = 12;

    // Conjugate gradients would finish a quadratic in n steps, and a chain of curved valleys takes about 5n. A descent
    // that takes clearly more is crawling. Across kinks, where BFGS is only linear, it is given so many times longer.
    private const int BaseIterations = 400;
    private const int IterationsPerVariable = 8;
    private const int KinkPatience = 10;
    private const int BriefIterations = 10;

    // At this size a dense matrix takes 8 MB, and a millisecond an iteration. Above it, kinks get a long memory.
    private const int MostDenseVariables = 1000;
    private const int KinkMemory = 20;

    private readonly Run run;
    private readonly Yardstick yardstick;
    private readonly Preconditioner preconditioner;
    private readonly ResettingRestarts restarts;
    private readonly PauseRule pauses;
    private readonly LineSearchStepper smooth;
    private LineSearchStepper? nonsmooth;

    public Descents(Run run, Yardstick yardstick, Judge judge, Headway headway)
    {
        this.run = run;
        this.yardstick = yardstick;
        preconditioner = new Preconditioner(run, yardstick, judge);
        restarts = new ResettingRestarts(period: 0, sufficientDescent: 0, _ => preconditioner.Scale);
        pauses = new PauseRule(run, yardstick, headway, Rescale);
        int memory = Math.Clamp(MemoryRoom / run.Size, LeastMemory, MostMemory);
        smooth = CreateStepper(new Lbfgs { Memory = memory }.CreateDirection(run), StrongWolfe.Loose);
    }

    private long UsualIterations => BaseIterations + (long)IterationsPerVariable * run.Size;

    /// <summary>L-BFGS with the scales that the point's own sizes suggest.</summary>
    public Ending FromStart(Point point) => Descend(smooth, point, preconditioner.SetFromStart(point), UsualIterations);

    /// <summary>L-BFGS with the scales that the judge has just measured.</summary>
    public Ending Resume(Point point) => Descend(smooth, point, preconditioner.SetFromJudge(point), UsualIterations);

    /// <summary>
    /// A short descent from a point that has been nudged, which only has to show whether f goes lower.
    /// </summary>
    public void Briefly(Point point, double nudgeLength)
    {
        preconditioner.Clear();
        Descend(smooth, point, nudgeLength / point.GradientNorm / 2, BriefIterations);
    }

    /// <summary>BFGS with a weak Wolfe search, which does well on kinks (Lewis and Overton, 2013).</summary>
    public Ending AcrossKinks(Point point)
    {
        nonsmooth ??= CreateStepper(
            run.Size <= MostDenseVariables
                ? new BfgsDirection(run.Size, run.Workspace) { IsSelfScaling = false }
                : new Lbfgs { Memory = KinkMemory }.CreateDirection(run),
            new WeakWolfe());
        return Descend(nonsmooth, point, preconditioner.SetFromSizes(point), KinkPatience * UsualIterations);
    }

    private LineSearchStepper CreateStepper(Direction direction, LineSearch search) =>
        new(run, new LineSearchParts(direction, search, restarts, pauses, Region.Of(run)))
        {
            OriginalValue = yardstick.StartValue,
            GivesUpAtOnce = true,
        };

    private Ending Descend(LineSearchStepper stepper, Point point, double? firstStep, long mostIterations)
    {
        pauses.Begin(stepper, mostIterations, isSmooth: stepper == smooth);
        stepper.KnownStart = point;
        stepper.FirstStep = firstStep;
        Stop stop = stepper.Solve();
        if (stop.Reason is StopReason.IterationLimit or StopReason.TimeLimit or StopReason.Cancelled)
        {
            throw new RunStoppedException(stop, run.Budget);
        }

        point.CopyFrom(stepper.Point);
        yardstick.NoteNoise(stepper.MeasuredNoise, point.Value);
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
