using Descent.Engine;

namespace Descent.Classic;

/// <summary>The port's guard against the old program's endless runs, in which the reported value never falls again.</summary>
internal sealed class FrozenValueGuard(Run run, StoppingRule rule) : StoppingRule
{
    private const int StallLimit = 1000;

    private double lowest = double.PositiveInfinity;
    private long lowestAt;

    public override Stop? Test(GradientStepper stepper)
    {
        (lowest, lowestAt) = stepper.Current.Value < lowest ? (stepper.Current.Value, run.Iterations) : (lowest, lowestAt);
        return rule.Test(stepper) ?? (run.Iterations - lowestAt < StallLimit
            ? null
            : Stop.Because(StopReason.Stalled, $"{StallLimit} iterations in a row brought no new lowest value."));
    }

    public override Stop? Veto(GradientStepper stepper) => rule.Veto(stepper);

    public override Stop Review(Stop stop) => rule.Review(stop);
}
