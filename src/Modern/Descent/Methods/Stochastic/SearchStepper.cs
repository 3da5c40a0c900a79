using Descent.Engine;

namespace Descent.Stochastic;

/// <summary>Answers a search's questions from the run's objective.</summary>
internal sealed class SearchStepper(Run run, Search search) : Stepper
{
    public override Estimate Current => search.Current;

    public override double[]? Weights => search.Weights;

    public override Stop? Begin()
    {
        Measure();
        return search.Stop;
    }

    public override Stop? Test() => search.Iterations == run.Iterations ? search.Stop : null;

    public override Stop? Step()
    {
        while (search.Iterations == run.Iterations && search.Stop is null)
        {
            Measure();
        }

        return search.Iterations == run.Iterations ? search.Stop : null;
    }

    public override Estimate Conclude(StopReason reason) => reason == StopReason.Unbounded ? run.Best.Estimate : search.Answer;

    private void Measure()
    {
        double value = run.Value(search.Probe);
        run.Record(search.Probe, value, double.NaN);
        search.Tell(value);
    }
}
