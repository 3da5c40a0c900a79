using Descent.Engine;
using Descent.LineSearches;
using Descent.Numerics;

namespace Descent;

/// <summary>
/// The method of Davidon (1959) and of Fletcher and Powell (1963). It keeps an n × n matrix, and needs an accurate line
/// search.
/// </summary>
public sealed record Dfp : LineSearchMethod
{
    internal override Direction CreateDirection(Run run) => new DfpDirection(run.Size, run.Workspace);

    /// <inheritdoc/>
    protected internal override Direction CreateDirection(int size) => new DfpDirection(size, new Workspace());

    private sealed class DfpDirection(int size, Workspace workspace) : QuasiNewtonDirection(size, workspace)
    {
        // H += s sᵀ / sᵀy - Hy yᵀH / yᵀHy
        protected override RankTwoWeights Weights(double sy, double yhy) => new(1 / sy, 0, -1 / yhy);
    }
}
