using Benchmarks.Peers;
using Descent;
using Descent.Problems;

namespace Benchmarks;

/// <summary>The default and L-BFGS beside liblbfgs and Math.NET, on the same objective code and the same stopping rule.</summary>
internal sealed class PeerBenchmark : IBenchmark
{
    public const double Tolerance = 1e-4;

    // Beyond this, one iteration of Math.NET's BFGS outlasts the whole race.
    private const int LargestDenseSize = 1000;

    public static (string Name, int Size)[] Problems { get; } =
    [
        ("rosenbrock", 200), ("rosenbrock", 1000), ("broyden-tridiagonal", 1000), ("broyden-tridiagonal", 500_000),
        ("dixon-price", 1000), ("dixon-price", 5000), ("variably-dimensioned", 100), ("trigonometric", 200),
    ];

    public string Name => "peers";

    public void Run(TextWriter output)
    {
        if (!LibLbfgs.IsInstalled)
        {
            output.WriteLine("liblbfgs is not installed (Debian: liblbfgs-dev), so it is skipped.");
        }

        List<Dictionary<string, Measurement>> races = [];
        output.WriteLine($"{"problem",-28}{"solver",-16}{"ms",11}{"x default",11}{"evaluations",13}{"f",11}{"allocated MB",14}");
        foreach ((string name, int size) in Problems)
        {
            Dictionary<string, Func<Outcome>> rivals = Rivals(TestProblems.Find(name)!, size);
            Dictionary<string, Measurement> race = rivals.Keys.Zip(Timing.Race([.. rivals.Values])).ToDictionary();
            races.Add(race);
            foreach ((string solver, (Outcome outcome, double seconds, long bytes)) in race)
            {
                output.WriteLine(
                    $"{$"{name} {size}",-28}{solver,-16}{seconds * 1e3,11:F3}{seconds / race["default"].Seconds,11:F1}{outcome.Evaluations,13}" +
                    $"{outcome.Value,11:G2}{bytes / 1e6,14:F2}{(outcome.Converged ? "" : "  did not converge")}");
            }
        }

        Summarise(output, "Math.NET's best time / the default's", races.Select(race => BestOfMathNet(race) / race["default"].Seconds));
        if (LibLbfgs.IsInstalled)
        {
            Summarise(output, "liblbfgs's time / the default's", races.Select(race => race["liblbfgs"].Seconds / race["default"].Seconds));
            Summarise(output, "our L-BFGS's evaluations / liblbfgs's", races.Select(race => (double)race["lbfgs"].Outcome.Evaluations / race["liblbfgs"].Outcome.Evaluations));
        }
    }

    private static Dictionary<string, Func<Outcome>> Rivals(TestProblem problem, int size)
    {
        IObjective objective = problem.Create(size);
        double[] start = problem.Start(size);
        Settings automatic = new() { Tolerance = Tolerance }, lbfgs = automatic with { Method = new Lbfgs() };
        Dictionary<string, Func<Outcome>> rivals = new()
        {
            ["default"] = () => Minimizer.Minimize(objective, start, automatic).ToOutcome(),
            ["lbfgs"] = () => Minimizer.Minimize(objective, start, lbfgs).ToOutcome(),
        };
        if (LibLbfgs.IsInstalled)
        {
            rivals["liblbfgs"] = () => LibLbfgs.Minimize(objective, start, Tolerance);
        }

        rivals["Math.NET L-BFGS"] = () => MathNetPeer.Minimize(MathNetPeer.Lbfgs, objective, start, Tolerance);
        rivals["Math.NET CG"] = () => MathNetPeer.Minimize(MathNetPeer.ConjugateGradient, objective, start, Tolerance);
        if (size <= LargestDenseSize)
        {
            rivals["Math.NET BFGS"] = () => MathNetPeer.Minimize(MathNetPeer.Bfgs, objective, start, Tolerance);
        }

        return rivals;
    }

    private static double BestOfMathNet(Dictionary<string, Measurement> race) => race
        .Where(entry => entry.Key.StartsWith("Math.NET", StringComparison.Ordinal) && entry.Value.Outcome.Converged)
        .Select(entry => entry.Value.Seconds).DefaultIfEmpty(double.NaN).Min();

    private static void Summarise(TextWriter output, string what, IEnumerable<double> ratios)
    {
        double[] known = [.. ratios.Where(double.IsFinite)];
        output.WriteLine($"{what}: geometric mean {known.GeometricMean():F2}, from {known.Min():F2} to {known.Max():F2}, on {known.Length} problems");
    }
}
