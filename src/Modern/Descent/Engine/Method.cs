using Descent.Engine;

namespace Descent;

/// <summary>A way to minimise, with its own settings. It holds no state: each run makes its own.</summary>
public abstract record Method
{
    private protected Method()
    {
    }

    internal virtual long DefaultMaxIterations => 1_000_000;

    /// <summary>Sizes the working memory, evaluating nothing.</summary>
    /// <exception cref="ArgumentException">The run does not suit the method.</exception>
    internal abstract Solver CreateSolver(Run run);
}
