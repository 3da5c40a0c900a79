using Descent.Engine;
using Descent.Judgement;

namespace Descent.Strategies;

/// <summary>
/// Ends an attempt that goes on and on without nearing a minimum, as along an endless slope or valley.
/// </summary>
internal sealed class Headway(Run run, Yardstick yardstick)
{
    // Over a window, f must fall by this share of its height, or by so much less than over the last that it converges.
    private const double WorthwhileShare = 1e-2;
    private const double ConvergingShare = 0.1;

    // A check by the judge costs about as much as so many iterations.
    private const int IterationsPerCheck = 10;

    // No minimum is looked for beyond this many times a variable's start. If f is then still falling by that share of
    // its whole fall, it is unbounded.
    private const double EndlessGrowth = 1e40;
    private const double SteadyShare = 1e-3;

    // A variable may be running away once it has grown by this factor, and is when f falls by no more than that share.
    private const double FarGrowth = 100;
    private const double SpentShare = 1e-6;

    // Long enough for Newton's method to make a hundred steps after the descent has had its turn.
    private readonly long window = 1000 + 10L * run.Size;

    private readonly DriftWatch drift = new(run);
    private long windowBegan;
    private int checks;
    private double valueBeforeWindow;
    private double latestValue;
    private double earlierValue;
    private double fallOfLastWindow;

    /// <summary>Begins a new attempt.</summary>
    public void Restart()
    {
        latestValue = yardstick.StartValue;
        earlierValue = yardstick.StartValue;
        BeginWindow(yardstick.StartValue, double.PositiveInfinity);
    }

    /// <summary>Notes f on the way of a descent.</summary>
    public void Observe(double value)
    {
        earlierValue = latestValue;
        latestValue = value;
    }

    /// <summary>Asked after every stretch of descent or Newton step that has not ended the attempt.</summary>
    public Stop? Check(Point point)
    {
        double latestFall = earlierValue - point.Value;
        (int fastest, double growth) = FastestGrowing(point);
        Observe(point.Value);
        if (growth > EndlessGrowth)
        {
            bool isSteady = latestFall > SteadyShare * (yardstick.StartValue - point.Value);
            return isSteady ? Messages.SteadyFall(run, point) : Messages.Runaway(run, point, fastest);
        }

        if (drift.Look(point) is { } unbounded)
        {
            return unbounded;
        }

        checks++;
        long iterations = run.Iterations - windowBegan;
        if (iterations + (long)IterationsPerCheck * checks < window)
        {
            return null;
        }

        double fall = valueBeforeWindow - point.Value;
        double height = Math.Min(Math.Abs(point.Value), yardstick.StartValue - point.Value);
        bool isSpent = growth > FarGrowth && fall < SpentShare * yardstick.Height(point.Value);
        bool isMoving = fall > WorthwhileShare * height && !isSpent;
        bool isConverging = fall > yardstick.Noise(point.Value) && fall < ConvergingShare * fallOfLastWindow;
        BeginWindow(point.Value, fall);
        if (isMoving || isConverging)
        {
            return null;
        }

        return growth > FarGrowth ? Messages.Runaway(run, point, fastest) : Messages.NoHeadway(fall, iterations);
    }

    /// <summary>
    /// Confirms a point that the judge has passed, or says why it is no minimum after all. Returns null if it has moved
    /// the point lower.
    /// </summary>
    public Stop? CheckAnswer(Point point, Verdict verdict, Stop passed)
    {
        (int fastest, double growth) = FastestGrowing(point);
        bool isDoubtful = growth > FarGrowth && (verdict.IsDegenerate || verdict.IsLimitedByRounding);
        if (!isDoubtful)
        {
            return passed;
        }

        var profile = new ProfileTest(run, yardstick, point, fastest, growth);
        if (profile.ShowsRunaway())
        {
            return Messages.Runaway(run, point, fastest);
        }

        return profile.TryMoveInward() ? null : passed;
    }

    private void BeginWindow(double value, double lastFall)
    {
        windowBegan = run.Iterations;
        checks = 0;
        valueBeforeWindow = value;
        fallOfLastWindow = lastFall;
    }

    /// <summary>The variable that is the largest multiple of its start, or of 1 if that is more.</summary>
    private (int Variable, double Growth) FastestGrowing(Point point)
    {
        int fastest = 0;
        double most = 0;
        ReadOnlySpan<double> x = point.X;
        ReadOnlySpan<double> start = run.Start;
        for (int i = 0; i < x.Length; i++)
        {
            double unit = double.MaxNative(Math.Abs(start[i]), 1);
            if (Math.Abs(x[i]) > most * unit)
            {
                fastest = i;
                most = Math.Abs(x[i]) / unit;
            }
        }

        return (fastest, most);
    }
}
