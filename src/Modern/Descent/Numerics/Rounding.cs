namespace Descent.Numerics;

internal static class Rounding
{
    /// <summary>The gap between 1 and the next double.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    /// <summary>The share of a value that rounding is taken to disturb, until a search shows that it is more.</summary>
    public const double UsualNoise = 8 * Epsilon;

    /// <summary>The largest share of a value that is ever put down to rounding.</summary>
    public const double WorstNoise = 1e-8;
}
