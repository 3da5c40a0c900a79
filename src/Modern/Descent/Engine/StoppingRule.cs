namespace Descent.Engine;

/// <summary>Decides when a method with a gradient is done. One instance serves one run.</summary>
internal abstract class StoppingRule
{
    /// <summary>Asked before every step.</summary>
    public abstract Stop? Test(GradientStepper stepper);

    /// <summary>May end the run just after a search, before the step counts as an iteration.</summary>
    public virtual Stop? Veto(GradientStepper stepper) => null;

    public virtual Stop Review(Stop stop) => stop;
}
