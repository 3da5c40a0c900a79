using Descent.Engine;
using Descent.Judgement;
using Descent.LineSearches;
using Descent.Numerics;

namespace Descent.Strategies;

/// <summary>How a stretch of descent ended.</summary>
internal enum Ending
{
    /// <summary>Its steps have become negligible.</summary>
    Settled,

    /// <summary>It has taken far more iterations than a well-conditioned problem needs.</summary>
    Crawling,

    /// <summary>Its line searches fail, as at a kink or where rounding rules.</summary>
    Stuck,
}

/// <summary>Decides when a descent of the default pauses for the judge. It claims nothing itself.</summary>
/// <param name="run">The run that the descents belong to.</param>
/// <param name="yardstick">What counts as small.</param>
/// <param name="headway">Is shown the way that the descent takes.</param>
/// <param name="rescale">Called when the descent is slow, to measure the variables' scales.</param>
internal sealed class PauseRule(Run run, Yardstick yardstick, Headway headway, Action<Point> rescale) : StoppingRule
{
    // The step that a quasi-Newton method proposes underrates the distance that is left, so its gain and its share of
    // each variable must be a tenth of what the judge accepts, at a regular minimum and at a singular one.
    private const double SettledGains = Yardstick.Margin / 10;
    private const double ShortStep = 1e-6;
    private const double SingularStep = 1e-4;

    // Steps that no longer matter, where only the end of precision may end the descent.
    private const double LastStep = 4 * Rounding.Epsilon;
    private const double LastStepAtKink = 1e-12;

    // A smooth function seldom makes a search settle for less than its conditions.
    private const int MostCompromises = 2;

    // A descent is slow if so many iterations leave that share of the gradient norm. After a look at the scales, the
    // next waits until the descent is so many times as long. These were chosen on half of the CUTEst problems.
    private const int Window = 12;
    private const double SlowShare = 1e-2;
    private const int Backoff = 3;

    private static readonly Stop Pause = new(StopReason.Stalled, "The descent has paused.");

    private LineSearchStepper descent = null!;
    private bool isSmooth;
    private long began;
    private long leastIterations;
    private long mostIterations;
    private int compromisesBefore;
    private long nextRescale;
    private double lowestNorm;
    private double normBeforeWindow;

    /// <summary>Why the descent has stopped. If this rule did not stop it, a search has failed.</summary>
    public Ending Ending { get; private set; }

    private long Iterations => run.Iterations - began;

    public void Begin(LineSearchStepper stepper, long leastIterations, long mostIterations, bool isSmooth)
    {
        descent = stepper;
        this.leastIterations = leastIterations;
        this.mostIterations = mostIterations;
        this.isSmooth = isSmooth;
        began = run.Iterations;
        compromisesBefore = stepper.Compromises;
        nextRescale = Window;
        lowestNorm = double.PositiveInfinity;
        Ending = Ending.Stuck;
    }

    public override Stop? Test(GradientStepper stepper)
    {
        Point point = stepper.Point;
        yardstick.NoteNoise(descent.MeasuredNoise, point.Value);
        if (point.GradientNorm == 0)
        {
            return End(Ending.Settled);
        }

        if (descent.Compromises - compromisesBefore >= MostCompromises)
        {
            return End(Ending.Stuck);
        }

        if (Iterations >= mostIterations)
        {
            return End(Ending.Crawling);
        }

        lowestNorm = Math.Min(lowestNorm, point.GradientNorm);
        if (isSmooth && Iterations % Window == 0)
        {
            EndWindow(point);
        }

        return null;
    }

    public override Stop? Preview(GradientStepper stepper, ReadOnlySpan<double> step, double slope)
    {
        Point point = stepper.Point;
        double gain = -slope / 2;
        if (gain > SettledGains * yardstick.Negligible(point.Value))
        {
            return null;
        }

        double length = yardstick.RelativeLength(point.X, step);
        return length <= SettledLength(point, gain) ? End(Ending.Settled) : null;
    }

    private double SettledLength(Point point, double gain)
    {
        if (!isSmooth)
        {
            return LastStepAtKink;
        }

        if (point.GradientNorm > run.Options.Tolerance || Iterations < leastIterations)
        {
            return LastStep;
        }

        return gain <= yardstick.Insignificant(point.Value) ? SingularStep : ShortStep * yardstick.Slack;
    }

    private void EndWindow(Point point)
    {
        headway.Observe(point.Value);
        if (Iterations >= nextRescale && lowestNorm > SlowShare * normBeforeWindow)
        {
            nextRescale = Backoff * Iterations;
            rescale(point);
        }

        normBeforeWindow = lowestNorm;
    }

    private Stop End(Ending ending)
    {
        Ending = ending;
        return Pause;
    }
}
