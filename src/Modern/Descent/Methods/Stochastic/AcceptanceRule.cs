using Descent.Numerics;

namespace Descent;

/// <summary>
/// Whether to move to a candidate. Values are finite, and lower is better: they are negated when maximising.
/// </summary>
public delegate bool AcceptanceRule(
    ReadOnlySpan<double> current,
    double currentValue,
    ReadOnlySpan<double> candidate,
    double candidateValue);

/// <summary>The usual acceptance rules.</summary>
public static class AcceptanceRules
{
    /// <summary>Takes every step to a finite value.</summary>
    public static AcceptanceRule Always { get; } = (_, _, _, _) => true;

    /// <summary>Takes a step that improves f by more than a margin. A negative margin allows a rise.</summary>
    public static AcceptanceRule Decrease(double margin = 0)
    {
        Require.That(margin, double.IsFinite(margin), "finite", nameof(margin));
        return (_, current, _, candidate) => candidate < current - margin;
    }
}
