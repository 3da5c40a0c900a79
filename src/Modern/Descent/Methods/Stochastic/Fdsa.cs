using Descent.Engine;
using Descent.Stochastic;

namespace Descent;

/// <summary>Finite-difference stochastic approximation: probes one variable at a time.</summary>
public sealed record Fdsa : StochasticApproximation
{
    /// <summary>Takes forward differences, one evaluation a variable, in place of central ones.</summary>
    public bool ForwardDifferences { get; init; }

    internal override Solver CreateSolver(Run run) => new FdsaSolver(run, this);
}
