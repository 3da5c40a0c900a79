using Descent.Engine;
using Descent.Numerics;

namespace Descent;

/// <summary>Limited-memory BFGS, which keeps the last few steps instead of a matrix.</summary>
public sealed record Lbfgs : LineSearchMethod
{
    /// <summary>How many steps are kept; each costs two vectors. The default is 6.</summary>
    public int Memory { get; init => field = Require.That(value, value is >= 1 and <= 1000, "from 1 to 1000"); } = 6;

    private protected override LineSearch DefaultLineSearch => StrongWolfe.Loose;

    /// <inheritdoc/>
    protected internal override Direction CreateDirection(int size) => new LbfgsDirection(size, Memory, new Workspace());

    internal override Direction CreateDirection(Run run) => new LbfgsDirection(run.Size, Memory, run.Workspace);
}
