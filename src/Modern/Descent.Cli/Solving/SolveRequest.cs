namespace Descent.Cli.Solving;

/// <summary>One solve as the user typed it. Null is "not given".</summary>
internal sealed record SolveRequest
{
    public static IReadOnlyDictionary<string, string> NoSettings { get; } = new Dictionary<string, string>();

    public string? Problem { get; init; }

    public string? Formula { get; init; }

    public string? FormulaFile { get; init; }

    public string? Size { get; init; }

    public string? Method { get; init; }

    public IReadOnlyDictionary<string, string> MethodSettings { get; init; } = NoSettings;

    public string? Start { get; init; }

    public string? Lower { get; init; }

    public string? Upper { get; init; }

    public string? Tolerance { get; init; }

    public string? MaxIterations { get; init; }

    public string? MaxEvaluations { get; init; }

    public string? TimeLimit { get; init; }

    public string? Seed { get; init; }

    public string? Noise { get; init; }

    public bool Maximize { get; init; }
}
