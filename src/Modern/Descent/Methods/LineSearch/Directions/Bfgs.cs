using Descent.Engine;
using Descent.LineSearches;
using Descent.Numerics;

namespace Descent;

/// <summary>The method of Broyden, Fletcher, Goldfarb and Shanno (1970). It keeps an n × n matrix.</summary>
public sealed record Bfgs : LineSearchMethod
{
    private protected override LineSearch DefaultLineSearch => StrongWolfe.Loose;

    internal override Direction CreateDirection(Run run) => new BfgsDirection(run.Size, run.Workspace);

    /// <inheritdoc/>
    protected internal override Direction CreateDirection(int size) => new BfgsDirection(size, new Workspace());
}
