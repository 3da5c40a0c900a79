using Descent.Engine;
using Descent.Stochastic;

namespace Descent;

/// <summary>A method that uses measured values only, which may be noisy. <see cref="AskTell"/> can drive it.</summary>
public abstract record StochasticMethod : Method
{
    private protected StochasticMethod()
    {
    }

    internal sealed override Solver CreateSolver(Run run) => new SearchStepper(run, CreateSearch(run, run.Capabilities.KnownTerms));

    internal abstract Search CreateSearch(Run run, IKnownTerms? terms);
}
