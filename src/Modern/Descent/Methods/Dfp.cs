namespace Descent;

/// <summary>The Davidon-Fletcher-Powell method. It keeps an n × n matrix, and needs an accurate line search.</summary>
public sealed record Dfp : LineSearchMethod
{
    /// <inheritdoc/>
    protected internal override Direction CreateDirection(int size) => new DfpDirection(size);

    private sealed class DfpDirection(int size) : QuasiNewtonDirection(size)
    {
        // H += s sᵀ / sᵀy - Hy yᵀH / yᵀHy
        protected override (double, double, double) Weights(double sy, double yhy) => (1 / sy, 0, -1 / yhy);
    }
}
