using System.Diagnostics;

namespace Descent.Engine;

/// <summary>The limits of a run, and what has been spent of them.</summary>
internal sealed class Budget(Settings settings, CancellationToken cancellation)
{
    private readonly long began = Stopwatch.GetTimestamp();

    public long MaxIterations { get; } = settings.MaxIterations ?? settings.Method.DefaultMaxIterations;

    public long MaxEvaluations { get; } = settings.MaxEvaluations ?? long.MaxValue;

    public long Evaluations { get; private set; }

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(began);

    public Stop? BeforeIteration(long completed) => completed >= MaxIterations
        ? Stop.Because(StopReason.IterationLimit, $"The limit of {MaxIterations} iterations was reached.")
        : Interruption();

    /// <summary>Counts an evaluation or ends the run. The first is always allowed, so that a result has a value.</summary>
    public void SpendEvaluation()
    {
        if (Evaluations >= MaxEvaluations)
        {
            throw new RunStoppedException(Stop.Because(StopReason.EvaluationLimit, $"The limit of {MaxEvaluations} evaluations was reached."));
        }

        if (Evaluations > 0 && Interruption() is { } stop)
        {
            throw new RunStoppedException(stop);
        }

        Evaluations++;
    }

    private Stop? Interruption()
    {
        if (cancellation.IsCancellationRequested)
        {
            return new Stop(StopReason.Cancelled, "The run was cancelled.");
        }

        return settings.TimeLimit is { } limit && Elapsed >= limit
            ? Stop.Because(StopReason.TimeLimit, $"The limit of {limit.TotalSeconds} seconds was reached.")
            : null;
    }
}
