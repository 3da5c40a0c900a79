using Descent.Engine;
using Descent.Stochastic;

namespace Descent;

/// <summary>A run whose objective is measured outside the program: ask for a point, measure it, tell the value.</summary>
public sealed class AskTell
{
    private readonly Run run;
    private readonly Search search;
    private Stop? stop;
    private bool asked;

    /// <summary>Begins a run that asks for the points that <see cref="Minimizer"/> would evaluate.</summary>
    /// <param name="start">The first point.</param>
    /// <param name="settings">They must name <see cref="Fdsa"/>, <see cref="Spsa"/> or <see cref="Adaptive"/>.</param>
    /// <param name="terms">The form of the objective, for <see cref="Adaptive"/>.</param>
    public AskTell(ReadOnlySpan<double> start, Settings settings, IKnownTerms? terms = null)
    {
        ArgumentNullException.ThrowIfNull(settings);
        var method = settings.Method as StochasticMethod
            ?? throw new ArgumentException($"Ask and tell needs Fdsa, Spsa or Adaptive, not {settings.Method.GetType().Name}.", nameof(settings));
        run = new Run(new FunctionObjective((_, _) => throw new InvalidOperationException("The caller measures.")), start, settings, default);
        search = method.CreateSearch(run, terms);
    }

    /// <summary>Whether the run has converged, stalled or reached a limit.</summary>
    public bool IsFinished => stop is not null;

    /// <summary>The answer so far. Until the run is finished its status is <see cref="StopReason.Cancelled"/>, as if it were ended now.</summary>
    public Result Result => new()
    {
        Status = stop?.Reason ?? StopReason.Cancelled,
        Message = stop?.Message ?? "The run is not finished.",
        X = search.Answer.X.ToArray(),
        Value = run.Sign * search.Answer.Value,
        GradientNorm = search.Answer.GradientNorm,
        Iterations = search.Iterations,
        Evaluations = search.Evaluations,
        Elapsed = run.Budget.Elapsed,
        Weights = search.Weights,
    };

    /// <summary>The point to measure next. It stays the same until its value is told, and may be one that was measured before.</summary>
    /// <exception cref="InvalidOperationException">The run is finished.</exception>
    public double[] Ask()
    {
        asked = stop is null ? true : throw new InvalidOperationException($"The run is finished. {stop.Message}");
        return [.. search.Probe];
    }

    /// <summary>Gives the value at the point last asked for; NaN if it could not be measured.</summary>
    /// <exception cref="InvalidOperationException">No point is waiting for its value.</exception>
    public void Tell(double value)
    {
        asked = asked ? false : throw new InvalidOperationException("No point is waiting for its value; call Ask first.");
        search.Tell(run.Sign * value);
        stop = search.Stop ?? run.Budget.BeforeIteration(search.Iterations);
        if (search.Evaluations >= run.Budget.MaxEvaluations)
        {
            stop ??= Stop.Because(StopReason.EvaluationLimit, $"The limit of {search.Evaluations} evaluations was reached.");
        }
    }
}
