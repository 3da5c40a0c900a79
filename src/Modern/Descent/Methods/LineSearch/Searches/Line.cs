using Descent.Engine;

namespace Descent;

/// <summary>The objective along one direction: all that a line search sees.</summary>
public sealed class Line
{
    private readonly Run run;
    private readonly Region region;
    private readonly ArraySegment<double> direction;
    private Point origin = null!;
    private Point trial = null!;
    private LinePoint? latest;

    internal Line(Run run, Region region, ArraySegment<double> direction) =>
        (this.run, this.region, this.direction) = (run, region, direction);

    /// <summary>The value and the slope, which is negative, at step 0.</summary>
    public LinePoint Origin { get; private set; }

    /// <summary>A good step to try first.</summary>
    public double FirstStep { get; internal set; }

    /// <summary>Values that differ by no more than this may differ by rounding alone.</summary>
    public double Noise { get; internal set; }

    internal double PreviousDecrease { get; set; }

    /// <summary>Evaluates the objective at a step. If the run meets a limit, this call does not return.</summary>
    public LinePoint Evaluate(double step)
    {
        if (run.IsOver)
        {
            throw new InvalidOperationException("The run is over; a line may be evaluated only during its search.");
        }

        region.Place(origin.X, step, direction, trial.X);
        run.Evaluate(trial);
        region.Arrive(trial, direction);
        latest = new LinePoint(step, trial.Value, region.Slope(origin, trial, direction));
        return latest.Value;
    }

    internal double Value(double step)
    {
        latest = null;
        region.Place(origin.X, step, direction, trial.X);
        return run.Value(trial.X);
    }

    internal void Open(Point from, Point scratch, LinePoint atOrigin) => (origin, trial, Origin, latest) = (from, scratch, atOrigin, null);

    /// <summary>Leaves the scratch point at a step.</summary>
    internal LinePoint Settle(double step) => latest is { } point && point.Step.Equals(step) ? point : Evaluate(step);

    /// <summary>f(α) ≤ f(0) + ρ α f'(0); where rounding hides the change, the same test on a parabola with these slopes.</summary>
    internal bool DecreasesEnough(LinePoint point, double share) => point.IsFinite && (Hides(Origin, point)
        ? point.Slope <= (2 * share - 1) * Origin.Slope
        : point.Value <= Origin.Value + share * point.Step * Origin.Slope);

    /// <summary>Whether rounding could explain both the change in value and the change that the slopes predict.</summary>
    internal bool Hides(LinePoint a, LinePoint b) =>
        Math.Abs(a.Value - b.Value) <= Noise && Math.Abs((a.Step - b.Step) * (a.Slope + b.Slope)) <= 8 * Noise;
}

/// <summary>The value and the slope at a step along a line.</summary>
public readonly record struct LinePoint(double Step, double Value, double Slope)
{
    /// <summary>False outside the objective's domain.</summary>
    public bool IsFinite => double.IsFinite(Value) && double.IsFinite(Slope);
}
