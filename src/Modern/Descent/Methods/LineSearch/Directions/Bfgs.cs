using Descent.Engine;
using Descent.Numerics;

namespace Descent;

/// <summary>The Broyden-Fletcher-Goldfarb-Shanno method. It keeps an n × n matrix.</summary>
public sealed record Bfgs : LineSearchMethod
{
    private protected override LineSearch DefaultLineSearch => StrongWolfe.Loose;

    /// <inheritdoc/>
    protected internal override Direction CreateDirection(int size) => new BfgsDirection(size, new Workspace());

    internal override Direction CreateDirection(Run run) => new BfgsDirection(run.Size, run.Workspace);

    private sealed class BfgsDirection(int size, Workspace workspace) : QuasiNewtonDirection(size, workspace)
    {
        // H += (1 + yᵀHy / sᵀy) s sᵀ / sᵀy - (s yᵀH + Hy sᵀ) / sᵀy
        protected override (double, double, double) Weights(double sy, double yhy) => ((1 + yhy / sy) / sy, -1 / sy, 0);
    }
}
