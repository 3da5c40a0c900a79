using Descent.Engine;

namespace Descent.Stochastic;

/// <summary>Answers a search's questions from the run's objective.</summary>
internal sealed class SearchStepper(Run run, Search search) : Stepper(run)
{
    public override Estimate Current => search.Current;

    public override Result Complete(Result result) => result with { Weights = search.Weights };

    public override Stop? Begin()
    {
        Measure();
        return search.Stop;
    }

    public override Stop? Test() => search.Iterations == Run.Iterations ? search.Stop : null;

    public override Stop? Step()
    {
        while (search.Iterations == Run.Iterations && search.Stop is null)
        {
            Measure();
        }

        return search.Iterations == Run.Iterations ? search.Stop : null;
    }

    public override Estimate Answer(StopReason reason) => reason == StopReason.Unbounded ? Run.Best.Estimate : search.Answer;

    private void Measure()
    {
        double value = Run.Value(search.Probe);
        search.Tell(value);
    }
}
