using Descent.Engine;

namespace Descent.Classic;

/// <summary>Ends where the old program ends, also on a rise or a tiny fall, but calls it convergence only if it is.</summary>
internal sealed class ClassicStoppingRule(Run run, OldSettings old) : StoppingRule
{
    private const double LeastDecrease = 1e-8;

    public override Stop? Test(GradientStepper stepper)
    {
        Point point = stepper.Point;
        bool searches = old.Method != OldMethod.Rprop;
        if (searches && run.Iterations == 0)
        {
            return null;
        }

        if (!(InOrder.Dot(point.Gradient, point.Gradient) > old.SquaredTolerance))
        {
            return Judge(point, "the clamp hid the gradient");
        }

        return searches && !(stepper.Decrease > LeastDecrease) ? Judge(point, "f fell by 1e-8 or less") : null;
    }

    public override Stop? Veto(GradientStepper stepper) => stepper.Decrease < 0 ? Judge(stepper.Point, "f rose") : null;

    private Stop Judge(Point end, string cause)
    {
        if (!end.IsFinite)
        {
            return new Stop(StopReason.NotFinite, "The value or the gradient is no longer finite.");
        }

        return InOrder.Dot(end.ObjectiveGradient, end.ObjectiveGradient) <= old.SquaredTolerance
            ? GradientStoppingRule.Converged(run, end)
            : Stop.Because(StopReason.Stalled, $"The old rule stopped because {cause}, with the gradient norm {end.GradientNorm:G3} above the tolerance {run.Tolerance:G3}.");
    }
}
