namespace Descent;

/// <summary>One of the distinct local minima that a global search has found, or maxima if it maximised.</summary>
public sealed record LocalMinimum
{
    internal LocalMinimum()
    {
    }

    /// <summary>The point.</summary>
    public double[] X { get; internal init; } = [];

    /// <summary>The objective at <see cref="X"/>.</summary>
    public double Value { get; internal init; }

    /// <summary>How many local searches ended here.</summary>
    public int TimesFound { get; internal init; }
}
