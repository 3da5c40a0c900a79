using System.Numerics.Tensors;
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

    // Below this relative curvature, a valley's bend can hide its slope. It has no end if a variable has grown tenfold
    // since f came within that share of its last value, or has leapt by half the digits of a double.
    private const double NarrowCurvature = 1e-9;
    private const double NearlyFinalShare = 1e-3;
    private const double LateGrowth = 10;
    private const double LeapGrowth = 1e8;

    // Nor has it if doubling one variable would change f by this many times all that has been seen of f, as when
    // a exp(-b t) + c nears a straight line by letting a and -c grow together.
    private const double HugeEffect = 1e10;

    // Long enough for Newton's method to make a hundred steps after the descent has had its turn.
    private readonly long window = 1000 + 10L * run.Size;

    private readonly DriftWatch drift = new(run);
    private readonly List<(double Value, double Growth)> history = [];
    private long windowBegan;
    private int checks;
    private double valueBeforeWindow;
    private double latestValue;
    private double earlierValue;
    private double fallOfLastWindow;

    /// <summary>Begins a new attempt. Where earlier ones ran away is remembered.</summary>
    public void Restart()
    {
        latestValue = yardstick.StartValue;
        earlierValue = yardstick.StartValue;
        BeginWindow(yardstick.StartValue, double.PositiveInfinity);
    }

    /// <summary>Notes a point on the way of a descent.</summary>
    public void Observe(Point point)
    {
        // No growth exceeds the largest variable, which is quicker to find, and a small one is not kept.
        double largest = Math.Abs(TensorPrimitives.MaxMagnitude<double>(point.X));
        bool mayBeFar = history.Count > 0 || largest > FarGrowth / LateGrowth;
        Remember(point.Value, mayBeFar ? FastestGrowing(point).Growth : 0);
    }

    public void ForgetHistory() => history.Clear();

    /// <summary>Asked after every stretch of descent or Newton step that has not ended the attempt.</summary>
    public Stop? Check(Point point)
    {
        double latestFall = earlierValue - point.Value;
        (int fastest, double growth) = FastestGrowing(point);
        Remember(point.Value, growth);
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
    /// Far enough along an endless valley, rounding hides the rest of the fall, and the judge finds nothing lower. What
    /// tells that from a minimum is how a variable that has come far got there.
    /// </summary>
    public Stop? CheckAnswer(Point point, Verdict verdict)
    {
        (int fastest, double growth) = FastestGrowing(point);
        if (growth <= FarGrowth)
        {
            return null;
        }

        bool isNarrow = verdict.LeastCurvature <= NarrowCurvature;
        double nearlyFinal = point.Value + NearlyFinalShare * yardstick.Height(point.Value);
        bool keptGrowing = (isNarrow || verdict.IsLimitedByRounding)
            && history.Exists(past => past.Value <= nearlyFinal && growth > LateGrowth * past.Growth);
        bool hasLeapt = isNarrow && growth > LeapGrowth && run.Start[fastest] != 0;
        double range = Math.Max(Math.Abs(point.Value), yardstick.StartValue - point.Value);
        bool hugeTermsCancel = verdict.LargestEffect > HugeEffect * range;
        return keptGrowing || hasLeapt || hugeTermsCancel ? Messages.Runaway(run, point, fastest) : null;
    }

    private void Remember(double value, double growth)
    {
        earlierValue = latestValue;
        latestValue = value;

        // Of points with about the same growth, the latest stands for all, so the history stays short.
        if (history.Count > 0 && growth < 2 * history[^1].Growth && growth > history[^1].Growth / 2)
        {
            history[^1] = (value, history[^1].Growth);
        }
        else if (growth > FarGrowth / LateGrowth)
        {
            history.Add((value, growth));
        }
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
