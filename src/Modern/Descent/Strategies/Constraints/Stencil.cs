namespace Descent.Strategies.Constraints;

/// <summary>Where two probes of one variable lie: one on each side, or near a bound both on the roomier side.</summary>
/// <param name="First">The offset of one probe; 0 if the bounds fix the variable.</param>
/// <param name="Second">The offset of the other.</param>
internal readonly record struct Stencil(double First, double Second)
{
    public static Stencil Within(Bounds bounds, int variable, double value, double step)
    {
        double below = value - bounds.Lower(variable);
        double above = bounds.Upper(variable) - value;
        if (Math.Min(below, above) >= step)
        {
            return new Stencil(step, -step);
        }

        double near = Math.CopySign(Math.Min(step, Math.Max(below, above) / 2), above - below);
        return new Stencil(near, 2 * near);
    }

    /// <summary>The slope at the centre of the parabola that rises by these amounts to the two probes.</summary>
    public double Slope(double firstRise, double secondRise) =>
        First == 0 ? 0 : (firstRise / First * Second - secondRise / Second * First) / (Second - First);
}
