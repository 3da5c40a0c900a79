using Descent;

namespace Reproduce.WithoutGradients;

/// <summary>Where a published run ended. Its iteration is that of the last improvement.</summary>
internal sealed record Outcome(double Value, long Iteration, double[] X)
{
    public int Excitations { get; init; }

    public double[]? Weights { get; init; }

    public double[]? FinalWeights { get; init; }
}

/// <summary>FDSA and SPSA with the thesis's acceptance rule.</summary>
internal static class PublishedApproximation
{
    /// <summary>The thesis's SPSA is right, so this is the library's.</summary>
    public static Outcome Spsa(CsvRow row, PublishedProblem problem, Func<double> uniform)
    {
        var method = new Spsa
        {
            StepGain = row.Number("a"),
            ProbeGain = row.Number("c"),
            Stability = row.Number("stability"),
            Acceptance = Rule(row.Number("margin")),
            UniformSource = () => uniform,
        };
        var settings = new Settings { Method = method, MaxIterations = (long)row.Number("iterations"), Tolerance = 0 };

        // The thesis prints the last iterate, whereas a result holds the lowest point, which may be a probe.
        var last = new Outcome(double.NaN, 1, []);
        Minimizer.Minimize(problem.Value, row.Numbers("start"), settings, progress =>
        {
            long lastMove = progress.Value < last.Value ? progress.Iteration : last.Iteration;
            last = new Outcome(progress.Value, lastMove, progress.X.ToArray());
        });
        return last;
    }

    /// <summary>
    /// Only the last variable is perturbed. The other "derivatives" are values at a probe that is partly the last
    /// iteration's.
    /// </summary>
    public static Outcome Fdsa(CsvRow row, PublishedProblem problem)
    {
        double[] x = row.Numbers("start");
        double[] probe = new double[x.Length];
        var outcome = new Outcome(problem.Value(x), 1, x);
        AcceptanceRule accepts = Rule(row.Number("margin"));
        for (int k = 1; k <= row.Number("iterations"); k++)
        {
            double gain = row.Number("a") / Math.Pow(k + row.Number("stability"), 0.602);
            double width = row.Number("c") / Math.Pow(k, 0.101);
            double[] candidate = [.. outcome.X];
            for (int i = 0; i < x.Length; i++)
            {
                bool last = i == x.Length - 1;
                probe[i] = outcome.X[i] + (last ? width : 0);
                candidate[i] -= gain * ((problem.Value(probe) - (last ? outcome.Value : 0)) / (2 * width));
            }

            double value = problem.Value(candidate);
            outcome = accepts(outcome.X, outcome.Value, candidate, value) ? new(value, k, candidate) : outcome;
        }

        return outcome;
    }

    // The second test, the norm guard, forbids any move away from the origin.
    private static AcceptanceRule Rule(double margin) => (x, value, candidate, candidateValue) =>
        !(candidateValue > value - margin) && !(Norm(candidate) > Norm(x));

    private static double Norm(ReadOnlySpan<double> x) => Math.Sqrt(x.ToArray().Sum(PublishedProblem.Square));
}
