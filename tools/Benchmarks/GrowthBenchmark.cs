using Descent;
using Descent.Problems;

namespace Benchmarks;

/// <summary>How the default's time per iteration and memory grow with n, and what it allocates once it is running.</summary>
internal sealed class GrowthBenchmark : IBenchmark
{
    private const int Warm = 10, Iterations = 40;

    public string Name => "growth";

    public void Run(TextWriter output)
    {
        TestProblem problem = TestProblems.Find("rosenbrock")!;
        output.WriteLine($"{"n",10}{"ns per iteration and variable",32}{"bytes per variable",20}{"bytes per iteration",21}");
        foreach (int size in (int[])[100_000, 1_000_000, 10_000_000])
        {
            IObjective objective = problem.Create(size);
            double[] start = problem.Start(size);
            (double Seconds, long Bytes)[] marks = new (double, long)[Iterations + 1];
            void Mark(Progress progress) => marks[progress.Iteration] = (progress.Elapsed.TotalSeconds, GC.GetAllocatedBytesForCurrentThread());
            Measurement whole = Timing.Once(() => Minimizer.Minimize(objective, start, new Settings { MaxIterations = Iterations }, Mark).ToOutcome());
            double seconds = (marks[^1].Seconds - marks[Warm].Seconds) / (Iterations - Warm);
            long bytes = (marks[^1].Bytes - marks[Warm].Bytes) / (Iterations - Warm);
            output.WriteLine($"{size,10}{seconds * 1e9 / size,32:F1}{whole.AllocatedBytes / size,20}{bytes,21}");
        }
    }
}
