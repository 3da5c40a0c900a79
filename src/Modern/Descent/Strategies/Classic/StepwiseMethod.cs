using Descent.Engine;
using Descent.LineSearches;
using Descent.Numerics;

namespace Descent.Classic;

/// <summary>The old behaviours that can each be swapped for their correction.</summary>
[Flags]
internal enum Fixes
{
    None = 0,
    Stopping = 1,
    LineSearch = 2,
    Restarts = 4,
    Directions = 8,
    Clamp = 16,
    Scaling = 32,
    Rprop = 64,

    /// <summary>Applied by the caller, who supplies the objective.</summary>
    Objective = 128,
    All = 255,
}

/// <summary>
/// A method put together from classic and corrected parts. With no fixes it is the old program, bit for bit; with
/// all, it is the corrected method.
/// </summary>
internal sealed record StepwiseMethod(OldSettings Old, Fixes Fixes) : Method
{
    /// <summary>The classic restarts and directions have no place for a scale.</summary>
    public const Fixes NeededForScaling = Fixes.Scaling | Fixes.Restarts | Fixes.Directions;

    public bool RefusesScaling => Old.Scaling && !Has(NeededForScaling);

    // The old program has no limit; its endless runs end as stalls.
    internal override long DefaultMaxIterations => Has(Fixes.Stopping) ? base.DefaultMaxIterations : long.MaxValue;

    internal override Solver CreateSolver(Run run)
    {
        if (RefusesScaling)
        {
            throw Refusal.Of("The classic parts cannot scale.");
        }

        Method corrected = new CorrectedMethod(Old, warn: _ => { }).Create();
        return corrected is Rprop rprop
            ? CreateRprop(run, rprop)
            : new LineSearchStepper(run, CreateParts(run, (LineSearchMethod)corrected));
    }

    private GradientStepper CreateRprop(Run run, Rprop corrected)
    {
        StoppingRule stopping = Has(Fixes.Stopping)
            ? Rprop.CreateStoppingRule(run)
            : new StallGuard(run, new ClassicStoppingRule(run, Old));
        return Has(Fixes.Rprop) ? corrected.CreateStepper(run, stopping) : new ClassicRpropStepper(run, stopping, Old);
    }

    private LineSearchParts CreateParts(Run run, LineSearchMethod corrected)
    {
        StoppingRule stopping = Has(Fixes.Stopping)
            ? LineSearchMethod.CreateStoppingRule(run)
            : new ClassicStoppingRule(run, Old);

        // The classic search can report a stale value for ever, and the classic rule lets it.
        bool canBeEndless = !Has(Fixes.Stopping | Fixes.LineSearch);
        return new LineSearchParts(
            Has(Fixes.Directions) ? corrected.CreateDirection(run) : ClassicDirection.Create(Old.Method, run.Size),
            Has(Fixes.LineSearch) ? corrected.LineSearch! : new ClassicLineSearch(Old),
            Has(Fixes.Restarts) ? corrected.CreateRestarts(run) : new ClassicRestarts(Old),
            canBeEndless ? new StallGuard(run, stopping) : stopping,
            Has(Fixes.Clamp) ? Region.Of(run) : new ClassicClamp(Old.Box));
    }

    private bool Has(Fixes fixes) => (Fixes & fixes) == fixes;
}
