namespace Descent.Engine;

/// <summary>Decides when a method with a gradient is done. One instance serves one run.</summary>
internal abstract class StoppingRule
{
    /// <summary>Asked before every step.</summary>
    public abstract Stop? Test(GradientStepper stepper);

    /// <summary>
    /// Sees the step that a quasi-Newton method proposes, and f's slope along it, before it costs anything.
    /// </summary>
    public virtual Stop? Preview(GradientStepper stepper, ReadOnlySpan<double> step, double slope) => null;

    /// <summary>May end the run just after a search, before the step counts as an iteration.</summary>
    public virtual Stop? Veto(GradientStepper stepper) => null;

    /// <summary>A last look at the reason for stopping, which may evaluate.</summary>
    public virtual Stop Review(Stop stop) => stop;
}
