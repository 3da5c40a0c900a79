namespace Descent;

/// <summary>Chooses how far to go along a direction. It holds settings only, no state.</summary>
public abstract record LineSearch
{
    /// <summary>Finds a step at which the line is finite and lower.</summary>
    public abstract LineSearchResult Search(Line line);
}

/// <summary>The outcome of a line search.</summary>
public readonly struct LineSearchResult
{
    /// <summary>No step lowers the value.</summary>
    public static LineSearchResult Failure => default;

    internal double Step { get; private init; }

    internal bool IsFailure => !HasStep;

    /// <summary>The step lowers the value but does not meet the search's conditions.</summary>
    internal bool IsCompromise { get; init; }

    internal bool AsksForRestart { get; init; }

    /// <summary>The value to carry on with, if not the one at the step.</summary>
    internal double? ReportedValue { get; init; }

    /// <summary>The decrease to carry on with, if not the one that the step made.</summary>
    internal double? ReportedDecrease { get; init; }

    private bool HasStep { get; init; }

    /// <summary>Takes a step. It costs no further evaluation if it was the last one tried.</summary>
    public static LineSearchResult Take(double step) => new() { Step = step, HasStep = true };

    internal static LineSearchResult BestAvailable(Line line, LinePoint lowest) =>
        lowest.Value < line.Origin.Value ? Take(lowest.Step) with { IsCompromise = true } : Failure;
}
