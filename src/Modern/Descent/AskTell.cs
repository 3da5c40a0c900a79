using Descent.Engine;

namespace Descent;

/// <summary>
/// A run whose objective is measured outside the program: ask for a point, measure it, tell the value. It is the very
/// run that <see cref="Minimizer"/> makes on a function without a gradient, paused at each evaluation.
/// </summary>
public sealed class AskTell
{
    private readonly PausedRun run;
    private bool isAsked;

    /// <summary>Begins a run that asks for the points that <see cref="Minimizer"/> would evaluate.</summary>
    /// <param name="start">The first point.</param>
    /// <param name="settings">The method, tolerance, bounds and limits.</param>
    /// <param name="terms">The form of the objective, for <see cref="Adaptive"/>.</param>
    public AskTell(ReadOnlySpan<double> start, Settings settings, IKnownTerms? terms = null)
    {
        ArgumentNullException.ThrowIfNull(settings);
        double[] first = start.ToArray();
        run = new PausedRun(terms, objective => settings.CreateRun(objective, first), settings.MethodToRun);
    }

    /// <summary>Releases the thread of a run that was left unfinished.</summary>
    ~AskTell() => run?.Abandon();

    /// <summary>Whether the run has converged, stalled or reached a limit.</summary>
    public bool IsFinished => run.WantedPoint is null;

    /// <summary>
    /// The answer so far. Until the run is finished its status is <see cref="StopReason.Cancelled"/>, as if it ended
    /// now.
    /// </summary>
    public Result Result
    {
        get
        {
            Result result = run.Result;
            GC.KeepAlive(this);
            return result;
        }
    }

    /// <summary>
    /// The point to measure next. It stays until its value is told, and may have been measured before.
    /// </summary>
    /// <exception cref="InvalidOperationException">The run is finished.</exception>
    public double[] Ask()
    {
        if (run.WantedPoint is not { } point)
        {
            throw new InvalidOperationException($"The run is finished. {run.Result.Message}");
        }

        isAsked = true;
        return [.. point];
    }

    /// <summary>Gives the value at the point last asked for; NaN if it could not be measured.</summary>
    /// <exception cref="InvalidOperationException">No point is waiting for its value.</exception>
    public void Tell(double value)
    {
        if (!isAsked)
        {
            throw new InvalidOperationException("No point is waiting for its value; call Ask first.");
        }

        isAsked = false;
        run.Resume(value);
        GC.KeepAlive(this);
    }
}
