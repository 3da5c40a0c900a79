using Descent.Engine;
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

/// <summary>A method put together from classic and corrected parts. With no fixes it is the old program; with all, the corrected method.</summary>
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

        Method corrected = Old.Corrected(warn: _ => { });
        StoppingRule? classicStopping = Has(Fixes.Stopping) ? null : new ClassicStoppingRule(run, Old);
        if (corrected is Rprop rprop)
        {
            StoppingRule stopping = classicStopping is null ? Rprop.CreateStoppingRule(run) : new FrozenValueGuard(run, classicStopping);
            return Has(Fixes.Rprop) ? rprop.CreateStepper(run, stopping) : new ClassicRpropStepper(run, stopping, Old);
        }

        var method = (LineSearchMethod)corrected;
        StoppingRule rule = classicStopping ?? LineSearchMethod.CreateStoppingRule(run);
        return new LineSearchStepper(run, new LineSearchParts(
            Has(Fixes.Directions) ? method.CreateDirection(run) : ClassicDirection.Create(Old.Method, run.Size),
            Has(Fixes.LineSearch) ? method.LineSearch! : new ClassicLineSearch(Old),
            Has(Fixes.Restarts) ? method.CreateRestarts(run) : new ClassicRestarts(Old.RestartPeriod, Old.SufficientDescent),
            Has(Fixes.Stopping | Fixes.LineSearch) ? rule : new FrozenValueGuard(run, rule),
            Has(Fixes.Clamp) ? Region.Of(run) : new ClassicClamp()));
    }

    private bool Has(Fixes fixes) => (Fixes & fixes) == fixes;
}
