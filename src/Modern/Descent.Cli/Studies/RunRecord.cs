using Descent.Cli.Options;

namespace Descent.Cli.Studies;

/// <summary>How a planned run ended: a row of results.csv.</summary>
internal sealed record RunRecord(PlannedRun Plan, string Status, string Message)
{
    /// <summary>The status of a run that the method would not start.</summary>
    public const string Refused = "refused";

    public double Value { get; init; } = double.NaN;

    public double GradientNorm { get; init; } = double.NaN;

    public long Iterations { get; init; }

    public long Evaluations { get; init; }

    public double Seconds { get; init; }

    /// <summary>How many timings <see cref="Seconds"/> is the median of.</summary>
    public int Timings { get; init; }

    /// <summary>The final width of a search on an interval.</summary>
    public double Width { get; init; } = double.NaN;

    public bool Converged => Status == StopReason.Converged.Hyphenated();

    /// <summary>The measure, lower being better; infinite for a run that failed. By f, a run that spent its budget has not failed.</summary>
    public double Cost(Measure measure) => measure switch
    {
        Measure.F when double.IsFinite(Value) && Status != StopReason.TimeLimit.Hyphenated() => Plan.Request.IsOn(ObjectiveFlags.Maximize) ? -Value : Value,
        Measure.Seconds when Converged => Seconds,
        Measure.Evaluations when Converged => Evaluations,
        _ => double.PositiveInfinity,
    };
}
