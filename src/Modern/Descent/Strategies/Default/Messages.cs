using Descent.Engine;
using Descent.Judgement;
using static System.FormattableString;

namespace Descent.Strategies;

/// <summary>How the default tells its user what it has established, and what to do next.</summary>
internal static class Messages
{
    private const int MostNames = 6;

    private static readonly Stop Regular = new(
        StopReason.Converged,
        "A local minimum: Newton's step from here is negligible, and f falls in no direction that was tried.");

    private static readonly Stop NonIsolated = new(
        StopReason.Converged,
        "A local minimum, to within rounding. f is nearly level in some direction, so other points may do as well.");

    public static Stop MinimumAtKink { get; } = new(
        StopReason.Converged,
        "A local minimum at a kink: the gradients close around it cancel.");

    public static Stop Unexplained { get; } = new(
        StopReason.PrecisionExhausted,
        "No step improves f, yet its slope does not vanish. "
        + "f may be noisy or jump here; try a method without gradients.");

    public static Stop Unresolved { get; } = new(
        StopReason.PrecisionExhausted,
        "Precision ran out: rounding hides every change of f near this point. Remove any large constant from f.");

    public static Stop Minimum(Verdict verdict) => verdict.IsLevel ? NonIsolated : Regular;

    public static Stop Plateau(Run run, IReadOnlyList<int> faded)
    {
        string names = string.Join(", ", faded.Take(MostNames).Select(variable => Name(run, variable)));
        string more = faded.Count > MostNames ? Invariant($" and {faded.Count - MostNames} more") : "";
        (string has, string it) = faded.Count == 1 ? ("has", "it") : ("have", "them");
        return new Stop(
            StopReason.Stalled,
            $"This is a plateau, not a minimum: {names}{more} {has} stopped mattering to f. "
            + $"Start where f depends on {it}, or give bounds.");
    }

    public static Stop Runaway(Run run, Point point, int variable) => Stop.Because(
            StopReason.Stalled,
            $"f improves ever more slowly as {Name(run, variable)} runs away, to {point.X[variable]:G3} so far.")
        .And($"There is no minimum in sight; try another start, or bounds.");

    public static Stop SteadyFall(Run run, Point point) => Stop.Because(
        StopReason.Unbounded,
        $"f reached {run.Sign * point.Value:G3} and keeps improving steadily; it seems to be unbounded.");

    public static Stop NoHeadway(double fall, long iterations) => Stop.Because(
            StopReason.Stalled,
            $"f improved by only {fall:G3} in {iterations} iterations, with no minimum in sight.")
        .And($"Try another start, or bounds.");

    public static Stop WithinTolerance(Stop minimum, double norm, double tolerance) =>
        minimum.And($"The gradient norm {norm:G3} is within the tolerance {tolerance:G3}.");

    public static Stop AboveTolerance(Stop minimum, double norm, double tolerance)
    {
        string cause = minimum == MinimumAtKink ? "at a kink no gradient is small" : "precision ran out";
        return Stop.Because(
                StopReason.PrecisionExhausted,
                $"This is a local minimum, but {cause}: the gradient norm {norm:G3} cannot be brought within")
            .And($"the tolerance {tolerance:G3}. Leave the tolerance out, or raise it.");
    }

    private static string Name(Run run, int variable) =>
        run.Capabilities.VariableName?.Invoke(variable) ?? Invariant($"variable {variable + 1}");
}
