namespace Descent;

/// <summary>
/// An objective that is Σ rᵢ(x)², or an increasing function of that sum such as its root. Knowing the residuals r
/// lets a run use the method of Levenberg and Marquardt.
/// </summary>
public interface ISumOfSquares
{
    /// <summary>The number of residuals, m, with this many variables.</summary>
    int CountResiduals(int size);

    /// <summary>Returns f(x), and writes the residuals and, if asked, their Jacobian.</summary>
    /// <param name="x">The point.</param>
    /// <param name="residuals">Receives every rᵢ(x).</param>
    /// <param name="jacobian">
    /// Receives ∂rᵢ/∂xⱼ at [j·m + i], a column for each variable; it comes filled with zeros. It is empty when only the
    /// residuals are wanted, and always if the objective has no gradient.
    /// </param>
    double Residuals(ReadOnlySpan<double> x, Span<double> residuals, Span<double> jacobian);
}
