using Descent.Engine;
using Descent.Numerics;

namespace Descent;

/// <summary>The Davidon-Fletcher-Powell method. It keeps an n × n matrix, and needs an accurate line search.</summary>
public sealed record Dfp : LineSearchMethod
{
    /// <inheritdoc/>
    protected internal override Direction CreateDirection(int size) => new DfpDirection(size, new Workspace());

    internal override Direction CreateDirection(Run run) => new DfpDirection(run.Size, run.Workspace);

    private sealed class DfpDirection(int size, Workspace workspace) : QuasiNewtonDirection(size, workspace)
    {
        // H += s sᵀ / sᵀy - Hy yᵀH / yᵀHy
        protected override (double, double, double) Weights(double sy, double yhy) => (1 / sy, 0, -1 / yhy);
    }
}
