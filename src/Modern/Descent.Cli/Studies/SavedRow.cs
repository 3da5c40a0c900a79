namespace Descent.Cli.Studies;

/// <summary>A row of results.csv as it was found, before it is known which planned run it is.</summary>
/// <param name="Place">Its file and line.</param>
/// <param name="Texts">Its cells, by column.</param>
/// <param name="Values">Those that are numbers; NaN if empty.</param>
internal sealed record SavedRow(string Place, Dictionary<string, string> Texts, Dictionary<string, double> Values)
{
    public int Number => (int)Values["run"];

    public RunRecord ToRecord(PlannedRun plan) => new(plan, Texts["status"].ToLowerInvariant(), Texts["message"])
    {
        Number = Number,
        Value = Values["f"],
        GradientNorm = Values["gradient_norm"],
        Iterations = (long)Values["iterations"],
        Evaluations = (long)Values["evaluations"],
        Seconds = Values["seconds"],
        Timings = (int)Values["timings"],
        Width = Values["width"],
        Violation = Values["violation"],
        IsFeasible = Spelling.AsYesOrNo(Texts["feasible"]) ?? true,
    };
}
