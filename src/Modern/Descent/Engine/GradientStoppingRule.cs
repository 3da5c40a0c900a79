using Descent.Numerics;

namespace Descent.Engine;

/// <summary>Converges on the gradient norm alone, and gives up once neither it nor f reaches new lows.</summary>
/// <param name="run">The run to judge.</param>
/// <param name="patience">The iterations allowed without a new low; a long run is allowed half its length.</param>
/// <param name="stallReason">What such a stall means for this method.</param>
internal sealed class GradientStoppingRule(Run run, long patience, StopReason stallReason) : StoppingRule
{
    private readonly DriftWatch drift = new(run);
    private double startValue = double.NaN;
    private double lowestValue = double.PositiveInfinity;
    private double lowestNorm = double.PositiveInfinity;
    private long lastProgress;

    public static Stop Converged(Run run, Point point) =>
        Stop.Because(StopReason.Converged, $"The gradient norm {point.GradientNorm:G3} is within the tolerance {run.Tolerance:G3}.");

    public static Stop PrecisionExhausted(Run run) => Stop.Because(
        StopReason.PrecisionExhausted,
        $"Precision ran out: no step improves f, and the gradient norm {run.Best.GradientNorm:G3} is not within the tolerance {run.Tolerance:G3}.");

    public override Stop? Test(GradientStepper stepper)
    {
        Point point = stepper.Point;
        startValue = double.IsNaN(startValue) ? point.Value : startValue;
        if (point.GradientNorm <= run.Tolerance)
        {
            return JudgeStationary(point);
        }

        if (point.Value < lowestValue || point.GradientNorm < lowestNorm)
        {
            lowestValue = Math.Min(lowestValue, point.Value);
            lowestNorm = Math.Min(lowestNorm, point.GradientNorm);
            lastProgress = run.Iterations;
        }

        long idle = run.Iterations - lastProgress;
        if (idle < Math.Max(patience, lastProgress / 2))
        {
            return drift.Look(point);
        }

        return stallReason == StopReason.PrecisionExhausted
            ? PrecisionExhausted(run)
            : Stop.Because(stallReason, $"Neither f nor the gradient norm improved in {idle} iterations; the norm {run.Best.GradientNorm:G3} is not within the tolerance {run.Tolerance:G3}.");
    }

    public override Stop Review(Stop stop) =>
        stop.Reason is StopReason.PrecisionExhausted or StopReason.Stalled ? FailureDiagnosis.Explain(run) ?? stop : stop;

    private Stop JudgeStationary(Point point)
    {
        if (point.Value > startValue + Rounding.WorstNoise * Math.Abs(startValue))
        {
            return Stop.Because(StopReason.Stalled, $"The gradient vanished where f is {run.Sign * point.Value:G6}, which is worse than the start.");
        }

        return run.GradientUncertainty > run.Tolerance
            ? Stop.Because(StopReason.PrecisionExhausted, $"Precision ran out: finite differences cannot tell gradient norms below {run.GradientUncertainty:G3} apart, and the tolerance is {run.Tolerance:G3}.")
            : Converged(run, point);
    }
}
