using Descent.Engine;
using Descent.Numerics;

namespace Descent.Stochastic;

/// <summary>What FDSA and SPSA share: the textbook iteration with gain sequences, and the parts of the calibrated one.</summary>
internal abstract class ApproximationSearch : Search
{
    private readonly StochasticApproximation method;
    private readonly CalibratedStep downhill;
    private readonly ValleyStep valley, longValley;
    private double? stepGain, probeGain;
    private long nextCheck, valleySteps;

    protected ApproximationSearch(Run run, StochasticApproximation method, long defaultIterations, long patience)
        : base(run, defaultIterations, method.HasGains || method.Acceptance is not null ? long.MaxValue : patience)
    {
        (this.method, stepGain, probeGain) = (method, method.StepGain, method.ProbeGain);
        (Survey, Direction, Offset) = (new(this), new double[run.Size], new double[run.Size]);
        downhill = new(this, Survey, method.Acceptance);
        (valley, longValley) = (new(this, Survey, method.Acceptance), new(this, Survey, method.Acceptance));
    }

    protected override bool ProbesCompete => !method.HasGains;

    protected Survey Survey { get; }

    protected double[] Direction { get; }

    protected double[] Offset { get; }

    /// <summary>Iterations between surveys that are not the method's own estimate, so that they stay a small part of the cost.</summary>
    protected long SurveyPeriod => 4L * X.Length + 4;

    protected sealed override IEnumerable<Wait> Iterate() => method.HasGains ? IterateWithGains() : IterateCalibrated();

    protected abstract IEnumerable<Wait> IterateCalibrated();

    /// <summary>Writes the method's gradient estimate, from probes of this width, to <see cref="Direction"/>.</summary>
    protected abstract IEnumerable<Wait> EstimateGradient(double width);

    protected Wait StepDownhill()
    {
        Survey.Downhill(Direction);
        return new(downhill.Along(Direction));
    }

    protected IEnumerable<Wait> FollowValley()
    {
        yield return new(valley.Take());

        // Under noise a short stretch of the path says little about the valley.
        if (++valleySteps % 6 == 0)
        {
            yield return new(longValley.Take());
        }
    }

    /// <summary>The distance between X + width and X - width along a variable, once both are inside the bounds.</summary>
    protected double Spread(int i, double width) => Run.IsBounded ? Run.Bounds.Clamp(i, X[i] + width) - Run.Bounds.Clamp(i, X[i] - width) : 2 * width;

    private IEnumerable<Wait> IterateWithGains()
    {
        double stability = method.Stability ?? 50, decay = method.StepDecay ?? 0.602, k = Iterations + 1;
        if (stepGain is null || probeGain is null)
        {
            // The sum of the curvatures bounds the largest, so a first step of its inverse cannot overshoot.
            yield return new(Survey.Central());
            probeGain ??= Survey.Widths.Where(width => width > 0).DefaultIfEmpty(1).Min();
            stepGain ??= Math.Pow(1 + stability, decay) / Survey.Scales.Where(scale => scale > 0).Sum(scale => 1 / (scale * scale));
        }

        yield return new(EstimateGradient(probeGain.Value / Math.Pow(k, method.ProbeDecay ?? 0.101)));
        Run.Bounds.ProjectGradient(X, Direction);
        if (Iterations >= nextCheck && Vectors.Norm(Direction) <= Run.Tolerance)
        {
            nextCheck = Iterations + SurveyPeriod;
            yield return new(Survey.Central());
        }

        yield return Measure(-stepGain.Value / Math.Pow(k + stability, decay), Direction);
        if (double.IsFinite(Measured) && (method.Acceptance?.Invoke(X, Value, Probe, Measured) ?? Measured < Value + (IsNoisy ? 4 * Sigma : 0)))
        {
            MoveToProbe();
        }
    }
}
