namespace Descent.Engine;

/// <summary>What the methods with a gradient share: the start, the stopping rule, and which point is returned.</summary>
internal abstract class GradientStepper(Run run, StoppingRule stopping, Point point) : Stepper(run)
{
    public override Estimate Current => new(Point.X, Point.Value, Point.GradientNorm);

    /// <summary>The latest accepted point.</summary>
    public Point Point { get; protected set; } = point;

    /// <summary>How far the latest iteration lowered f.</summary>
    public double Decrease { get; protected set; }

    protected StoppingRule Stopping => stopping;

    public sealed override Stop? Begin() => StartAt(Run.Start);

    /// <summary>Begins afresh at a point, which lets one method take over from another.</summary>
    public virtual Stop? StartAt(ReadOnlySpan<double> x)
    {
        x.CopyTo(Point.X);
        Run.Evaluate(Point);
        if (Point.IsFinite)
        {
            return null;
        }

        return double.IsFinite(Point.Value)
            ? new Stop(StopReason.NotFinite, "The gradient is not finite at the start; choose another start.")
            : Stop.Because(StopReason.NotFinite, $"f is not finite at the start ({Run.Sign * Point.Value}); choose another start.");
    }

    public override Stop? Test() => stopping.Test(this);

    public override Stop Review(Stop stop) => stopping.Review(stop);

    public override Estimate Answer(StopReason reason) =>
        reason == StopReason.Converged ? new(Point.X, Point.Value, Point.GradientNorm) : Run.Best.Estimate;
}
