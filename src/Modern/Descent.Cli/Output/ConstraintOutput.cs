using static System.FormattableString;

namespace Descent.Cli.Output;

/// <summary>How the constraints stand at the point that a run returns.</summary>
internal sealed class ConstraintOutput(Result result) : IResultSection
{
    private const int MostShown = 20;

    public IEnumerable<string> Summary()
    {
        IReadOnlyList<ConstraintResult> all = result.Constraints;
        yield return SummaryText.Line("violation", $"{result.Violation:G3}");
        yield return SummaryText.Line("constraints", $"{all.Count(row => row.IsActive)} of {all.Count} active");

        // Of many, those that decide the outcome come first.
        ConstraintResult[] shown = all.Count <= MostShown ? [.. all] : [.. ByImportance(all).Take(MostShown)];
        int width = shown.Max(row => row.Name.Length);
        foreach (ConstraintResult row in shown)
        {
            yield return $"  {row.Name.PadRight(width)}   {Standing(row)}";
        }

        if (shown.Length < all.Count)
        {
            yield return Invariant($"  ... ({all.Count - shown.Length} more; --json has them all)");
        }
    }

    public void AddTo(JsonObject json)
    {
        json.Add("violation", result.Violation);
        json.Add("multipliers", result.Constraints.Select(row => row.Multiplier));
        json.AddObjects("constraints", result.Constraints, (fields, row) =>
        {
            fields.Add("name", row.Name);
            fields.Add("value", row.Value);
            fields.Add("violation", row.Violation);
            fields.Add("active", row.IsActive);
            fields.Add("multiplier", row.Multiplier);
            fields.Add("inConflict", row.IsInConflict);
        });
    }

    private static IEnumerable<ConstraintResult> ByImportance(IEnumerable<ConstraintResult> rows) => rows
        .OrderByDescending(row => row.IsInConflict)
        .ThenByDescending(row => row.IsActive ? 0 : row.Violation)
        .ThenByDescending(row => row.IsActive);

    private static string Standing(ConstraintResult row) => row switch
    {
        { IsInConflict: true, Violation: > 0 } => Invariant($"in conflict, violated by {row.Violation:G3}"),
        { IsInConflict: true } => "in conflict",
        { Value: double.NaN } => "not defined here",
        { IsActive: true, Multiplier: double.NaN } => "active",
        { IsActive: true } => Invariant($"active, multiplier {row.Multiplier:G6}"),
        { Violation: > 0 } => Invariant($"violated by {row.Violation:G3}"),
        _ => "not active",
    };
}
