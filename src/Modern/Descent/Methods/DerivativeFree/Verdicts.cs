using Descent.Engine;
using static System.FormattableString;

namespace Descent.Methods.DerivativeFree;

/// <summary>How a search by values alone tells its user what it has established, and what to do next.</summary>
internal static class Verdicts
{
    private const int MostNames = 6;

    public static Stop SmoothMinimum { get; } = new(
        StopReason.Converged,
        "A local minimum: the slope by differences is negligible, and f falls in no direction that was tried.");

    public static Stop MinimumAtKink { get; } = new(
        StopReason.Converged,
        "A local minimum at a kink: the gradients by differences close around it cancel.");

    public static Stop Level { get; } = new(
        StopReason.Stalled,
        "This is a plateau: no variable changes f, however far it is moved. Start where f depends on the variables.");

    public static Stop Unresolved { get; } = new(
        StopReason.PrecisionExhausted,
        "Rounding hides every change of f far around the start. Remove any large constant, or give more digits.");

    public static Stop EdgeOfDomain { get; } = new(
        StopReason.Stalled,
        "No lower point was found, but f is undefined right beside this one, so it cannot be shown to be a minimum. "
        + "Give bounds that keep f defined.");

    public static Stop NoHeadway { get; } = new(
        StopReason.Stalled,
        "The search has stopped making headway at a point that is not shown to be a minimum. "
        + "Try another start, bounds or another method.");

    public static Stop WithinNoise(NoiseLevel noise)
    {
        string what = noise.Kind switch
        {
            NoiseKind.Rounded => "rounding",
            NoiseKind.Ripples => "ripples",
            _ => "noise",
        };
        return Stop.Because(
            StopReason.Converged,
            $"A minimum to within the {what}: further searching finds nothing clearly lower, and f rises around it.");
    }

    public static Stop Runaway(string variable) => new(
        StopReason.Stalled,
        $"f improves ever more slowly as {variable} runs away. "
        + "There is no minimum in sight; try another start, or bounds.");

    public static Stop Plateau(BlackBox box, List<int> faded)
    {
        string names = string.Join(", ", faded.Take(MostNames).Select(box.Name));
        string more = faded.Count > MostNames ? Invariant($" and {faded.Count - MostNames} more") : "";
        return new Stop(
            StopReason.Stalled,
            $"This is a plateau, not a minimum: f has stopped depending on {names}{more}. "
            + "Start elsewhere, or give bounds.");
    }

    /// <summary>A sentence on the noise, with a space before it; nothing if there is none.</summary>
    public static string Describe(NoiseLevel? noise) => noise?.Kind switch
    {
        NoiseKind.Random => Invariant($" The values are noisy, with standard deviation {noise.Deviation:G2}."),
        NoiseKind.Deterministic => Invariant($" The values repeat, but are noisy by about {noise.Deviation:G2}."),
        NoiseKind.Rounded => Invariant($" The values are rounded, to steps of about {noise.Step:G2}."),
        NoiseKind.Ripples => Invariant($" The values have ripples of about {noise.Deviation:G2}."),
        _ => "",
    };

    /// <summary>
    /// A tolerance that was given is a bound that the gradient norm must meet, whatever else is known.
    /// </summary>
    /// <param name="minimum">The verdict without the tolerance.</param>
    /// <param name="norm">The gradient norm by differences, with its error added.</param>
    /// <param name="tolerance">The bound.</param>
    public static Stop WithTolerance(Stop minimum, double norm, double tolerance)
    {
        if (norm <= tolerance)
        {
            return minimum.And($"The gradient norm is at most {norm:G3}, within the tolerance {tolerance:G3}.");
        }

        return (minimum with { Reason = StopReason.PrecisionExhausted })
            .And($"But the gradient norm, up to {norm:G3}, cannot be shown to be within the tolerance {tolerance:G3}.")
            .And($"Leave the tolerance out, or raise it.");
    }
}
