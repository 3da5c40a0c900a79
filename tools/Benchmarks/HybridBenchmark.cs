using Descent;
using Descent.Problems;

namespace Benchmarks;

/// <summary>The evaluations that the hybrid needs, beside each of its halves alone and the default.</summary>
internal sealed class HybridBenchmark : IBenchmark
{
    private static IEnumerable<(string Name, int Size)> Problems =>
        [.. PeerBenchmark.Problems.Where(problem => problem.Size <= 5000), ("nazareth", 200), ("zakharov", 100)];

    public string Name => "hybrid";

    public void Run(TextWriter output)
    {
        var hybrid = new Hybrid();
        output.WriteLine($"{"problem",-28}{"hybrid",20}{"rprop",20}{"polak-ribiere-plus",20}{"default",20}");
        foreach ((string name, int size) in Problems)
        {
            TestProblem problem = TestProblems.Find(name)!;
            output.Write($"{$"{name} {size}",-28}");
            foreach (Method method in (Method[])[hybrid, hybrid.First, hybrid.Then, new Auto()])
            {
                var settings = new Settings
                {
                    Method = method,
                    Tolerance = PeerBenchmark.Tolerance,
                    MaxEvaluations = 200_000,
                };
                Result result = Minimizer.Minimize(problem.Create(size), problem.Start(size), settings);
                output.Write($"{$"{(result.Converged ? result.Evaluations : "fails")} ({result.Value:G1})",20}");
            }

            output.WriteLine();
        }
    }
}
