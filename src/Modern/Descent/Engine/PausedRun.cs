using System.Diagnostics.CodeAnalysis;
using System.Runtime.ExceptionServices;

namespace Descent.Engine;

/// <summary>
/// Turns a run inside out: it works on a thread of its own and pauses whenever it wants a value. That thread and the
/// caller's take turns and never run at once, so any method can be driven from outside without being written for it.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A SemaphoreSlim without a wait handle holds no resource.")]
internal sealed class PausedRun : IValueObjective
{
    private static readonly Stop Unfinished = new(StopReason.Cancelled, "The run is not finished.");

    private readonly SemaphoreSlim runsTurn = new(0);
    private readonly SemaphoreSlim callersTurn = new(0);
    private readonly Run run;
    private double toldValue;
    private bool isAbandoned;
    private Result? finalResult;
    private ExceptionDispatchInfo? failure;

    public PausedRun(IKnownTerms? terms, Func<IObjective, Run> createRun, Method method)
    {
        Capabilities = new Capabilities { HasGradient = false, KnownTerms = terms };
        run = createRun(this);
        new Thread(() => Work(method)) { IsBackground = true, Name = "Ask and tell" }.Start();
        AwaitTurn();
    }

    public Capabilities Capabilities { get; }

    /// <summary>The point whose value the run waits for; null once it has ended.</summary>
    public double[]? WantedPoint { get; private set; }

    public Result Result
    {
        get
        {
            failure?.Throw();

            // The wanted value has been counted but not told.
            return finalResult ?? run.Report(run.Conclude(Unfinished)) with { Evaluations = run.Evaluations - 1 };
        }
    }

    public void Resume(double value)
    {
        toldValue = value;
        runsTurn.Release();
        AwaitTurn();
    }

    public void Abandon()
    {
        isAbandoned = true;
        runsTurn.Release();
    }

    double IValueObjective.Value(ReadOnlySpan<double> x)
    {
        WantedPoint = x.ToArray();
        callersTurn.Release();
        runsTurn.Wait();
        return isAbandoned ? throw new RunStoppedException(Unfinished, run.Budget) : toldValue;
    }

    private void AwaitTurn()
    {
        callersTurn.Wait();
        failure?.Throw();
    }

    private void Work(Method method)
    {
        try
        {
            finalResult = run.Report(run.Solve(method));
        }
        catch (Exception exception)
        {
            failure = ExceptionDispatchInfo.Capture(exception);
        }

        run.Dispose();
        WantedPoint = null;
        callersTurn.Release();
    }
}
