namespace Descent.Engine;

/// <summary>What the methods with a gradient share: the start, the stopping rule, and which point is returned.</summary>
internal abstract class GradientStepper(Run run, StoppingRule stopping, Point point) : Stepper
{
    public override Estimate Current => new(Point.X, Point.Value, Point.GradientNorm);

    /// <summary>The latest accepted point.</summary>
    public Point Point { get; protected set; } = point;

    /// <summary>How far the latest iteration lowered f.</summary>
    public double Decrease { get; protected set; }

    protected Run Run => run;

    protected StoppingRule Stopping => stopping;

    public sealed override Stop? Begin() => StartAt(run.Start);

    /// <summary>Begins afresh at a point, which lets one method take over from another.</summary>
    public virtual Stop? StartAt(ReadOnlySpan<double> x)
    {
        x.CopyTo(Point.X);
        run.Evaluate(Point);
        if (Point.IsFinite)
        {
            return null;
        }

        return double.IsFinite(Point.Value)
            ? new Stop(StopReason.NotFinite, "The gradient is not finite at the start; choose another start.")
            : Stop.Because(StopReason.NotFinite, $"f is not finite at the start ({run.Sign * Point.Value}); choose another start.");
    }

    public override Stop? Test() => stopping.Test(this);

    public override Stop Review(Stop stop) => stopping.Review(stop);

    public override Estimate Conclude(StopReason reason) =>
        reason == StopReason.Converged ? new(Point.X, Point.Value, Point.GradientNorm) : run.Best.Estimate;
}
