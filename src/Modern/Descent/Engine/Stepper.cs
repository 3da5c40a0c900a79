namespace Descent.Engine;

/// <summary>A method that is one loop: test, step, and again.</summary>
internal abstract class Stepper(Run run) : Solver(run)
{
    /// <summary>What the observer is shown.</summary>
    public abstract Estimate Current { get; }

    public sealed override Stop Solve() => Review(Iterate());

    /// <summary>Evaluates the start. Returns a reason if the run cannot go on from there.</summary>
    public abstract Stop? Begin();

    /// <summary>Asked before every step, the first included.</summary>
    public abstract Stop? Test();

    /// <summary>Makes one iteration, or returns why it could not.</summary>
    public abstract Stop? Step();

    /// <summary>A last look at the reason, which may evaluate. Not asked when an evaluation met a limit.</summary>
    public virtual Stop Review(Stop stop) => stop;

    private Stop Iterate()
    {
        Stop? stop = Begin();
        Run.ShowStart(Current);
        while (true)
        {
            stop ??= Test() ?? Run.Budget.BeforeIteration() ?? Step();
            if (stop is not null)
            {
                return stop;
            }

            Run.EndIteration(Current);
        }
    }
}
