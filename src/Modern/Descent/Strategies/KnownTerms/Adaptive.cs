using Descent.Engine;
using Descent.Numerics;
using Descent.Stochastic;
using Descent.Strategies.KnownTerms;

namespace Descent;

/// <summary>
/// Learns the weights of an objective's <see cref="IKnownTerms"/> from its measured totals, descends on that estimate,
/// and measures random points when it stalls. Any other objective is its own single term, of weight 1, and is descended
/// as by <see cref="Fdsa"/>.
/// </summary>
public sealed record Adaptive : StochasticMethod
{
    /// <summary>
    /// The largest multiple of the estimate's gradient to step by. If unset, each iteration descends as far as the
    /// estimate is trusted.
    /// </summary>
    public double? StepGain { get; init => field = value is { } given ? Require.Positive(given) : null; }

    /// <summary>Runs with the same seed are the same. The default is 0.</summary>
    public int Seed { get; init; }

    internal override Solver CreateSolver(Run run) => run.Capabilities.KnownTerms is { } terms
        ? new AdaptiveSolver(run, terms, this)
        : new SingleTermSolver(run, new Fdsa { StepGain = StepGain });

    private sealed class SingleTermSolver(Run run, Fdsa method) : FdsaSolver(run, method)
    {
        public override Result Complete(Result result) => base.Complete(result) with { Weights = [1] };
    }
}
