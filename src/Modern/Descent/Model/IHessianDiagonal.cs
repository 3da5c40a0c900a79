namespace Descent;

/// <summary>An objective that knows its own second derivatives, which scaling otherwise estimates.</summary>
public interface IHessianDiagonal
{
    /// <summary>Writes ∂²f/∂xᵢ² for every i.</summary>
    void HessianDiagonal(ReadOnlySpan<double> x, Span<double> diagonal);
}
