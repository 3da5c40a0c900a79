namespace Descent.Strategies.Constraints.Sequential;

/// <summary>Armijo's search with quadratic interpolation (Nocedal and Wright, Numerical Optimization, 3.5).</summary>
/// <param name="Start">The merit at length 0.</param>
/// <param name="Slope">Its derivative there.</param>
/// <param name="Noise">The change of the merit that rounding may cause or hide.</param>
internal sealed record Backtracking(double Start, double Slope, double Noise)
{
    // The book's values: the share of the promised fall that is demanded, and the range of one shortening.
    private const double SufficientShare = 1e-4;
    private const double MostShortening = 0.1;
    private const double LeastShortening = 0.5;

    // For a merit that is not finite, and so cannot be interpolated.
    private const double BlindShortening = 0.25;

    public bool Accepts(double length, double merit) => merit <= Start + SufficientShare * length * Slope + Noise;

    /// <summary>The next length to try after one that was turned down.</summary>
    public double Shorten(double length, double merit)
    {
        double share = -Slope * length / (2 * (merit - Start - Slope * length));
        bool canInterpolate = double.IsFinite(merit) && double.IsFinite(share);
        return length * (canInterpolate ? Math.Clamp(share, MostShortening, LeastShortening) : BlindShortening);
    }
}
