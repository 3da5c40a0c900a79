namespace Descent.Problems.Thesis;

/// <summary>
/// A sum of squares whose value, gradient and second derivatives take O(n) time, as they are written out directly
/// and not through the residuals.
/// </summary>
internal abstract class ThesisFunction : IObjective, IHessianDiagonal, ISumOfSquares
{
    public abstract double Evaluate(ReadOnlySpan<double> x, Span<double> gradient);

    public abstract void HessianDiagonal(ReadOnlySpan<double> x, Span<double> diagonal);

    public abstract int CountResiduals(int size);

    public double Residuals(ReadOnlySpan<double> x, Span<double> residuals, Span<double> jacobian)
    {
        WriteResiduals(x, residuals);
        if (!jacobian.IsEmpty)
        {
            WriteJacobian(x, new JacobianMatrix(jacobian, CountResiduals(x.Length)));
        }

        // Adding up the squares would round differently.
        return ((IObjective)this).Value(x);
    }

    protected abstract void WriteResiduals(ReadOnlySpan<double> x, Span<double> r);

    /// <summary>Writes the entries that are not zero. It follows <see cref="WriteResiduals"/> at the same x.</summary>
    protected abstract void WriteJacobian(ReadOnlySpan<double> x, JacobianMatrix jacobian);
}
