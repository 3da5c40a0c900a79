namespace GoldenMaster.Checking;

internal enum Finding
{
    Match,

    Different,

    /// <summary>The case can be judged only on the platform where it was recorded.</summary>
    Skipped,

    /// <summary>The recording is missing, damaged or empty.</summary>
    Error,
}

/// <summary>What checking one case found.</summary>
/// <param name="Case">The case.</param>
/// <param name="Finding">The kind of result.</param>
/// <param name="Reason">The first difference, or why there is no result. Null for a match.</param>
internal sealed record Verdict(Case Case, Finding Finding, string? Reason = null)
{
    /// <summary>What a match does not cover.</summary>
    public IReadOnlyList<string> Gaps { get; init; } = [];

    /// <summary>What to try about a difference.</summary>
    public string? Hint { get; init; }

    public string StandardError { get; init; } = "";

    /// <summary>The folder in which the actual output was kept, if it was.</summary>
    public string? KeptIn { get; init; }

    public TimeSpan Duration { get; init; }
}

/// <summary>Where a run first departs from its recording.</summary>
/// <param name="Text">The place, and what was expected and found there.</param>
/// <param name="Expected">The recorded value, if the difference is in one.</param>
/// <param name="Actual">The value in its place.</param>
internal sealed record Difference(string Text, string Expected = "", string Actual = "")
{
    public bool IsInAValue => Expected.Length > 0;

    public Difference At(string place) => this with { Text = place + Text };
}
