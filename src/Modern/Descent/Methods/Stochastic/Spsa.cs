using Descent.Engine;
using Descent.Numerics;
using Descent.Stochastic;

namespace Descent;

/// <summary>
/// Simultaneous-perturbation stochastic approximation: probes all variables at once, with random signs.
/// </summary>
public sealed record Spsa : StochasticApproximation
{
    /// <summary>How many estimates are averaged for each step. The default is 1.</summary>
    public int Averaging { get; init => field = Require.AtLeast(value, 1); } = 1;

    /// <summary>Runs with the same seed are the same. The default is 0.</summary>
    public int Seed { get; init; }

    /// <summary>
    /// Makes a run's source of uniform numbers in [0, 1), in place of the seed. A draw of 0.5 or more gives the sign +.
    /// </summary>
    public Func<Func<double>>? UniformSource { get; init; }

    internal override Solver CreateSolver(Run run) => new SpsaSolver(run, this);
}
