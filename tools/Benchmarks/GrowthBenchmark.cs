using Descent;
using Descent.Numerics;
using Descent.Problems;

namespace Benchmarks;

/// <summary>
/// How an iteration's time and a run's memory grow with n, beside the time that the memory alone would take.
/// </summary>
internal sealed class GrowthBenchmark : IBenchmark
{
    // The history is full, and its pages have been touched, by the first of these iterations.
    private const int FirstTimed = 10;
    private const int LastTimed = 40;

    // Six pairs of vectors of doubles.
    private const int HistoryVectors = 12;

    public string Name => "growth";

    public void Run(TextWriter output)
    {
        output.WriteLine(
            $"{"n",10}  {"solver",-18}{"ns per iteration and variable",30}{"x streaming",13}"
            + $"{"bytes per variable",20}{"bytes per iteration",21}");
        var lbfgs = new Settings { Method = new Lbfgs(), MaxIterations = LastTimed };
        (string Name, Settings Settings)[] solvers =
        [
            ("lbfgs", lbfgs),
            ("lbfgs, one thread", lbfgs with { MaxThreads = 1 }),
            ("default", lbfgs with { Method = new Auto() }),
        ];
        foreach (int size in (int[])[100_000, 1_000_000, 10_000_000])
        {
            double bound = StreamingSeconds(size);
            output.WriteLine($"{size,10}  {"streaming",-18}{bound * 1e9 / size,30:F1}");
            foreach ((string name, Settings settings) in solvers)
            {
                (double seconds, long held, long allocated) = Measure(size, settings);
                output.WriteLine(
                    $"{size,10}  {name,-18}{seconds * 1e9 / size,30:F1}{seconds / bound,13:F2}"
                    + $"{held / size,20}{allocated,21}");
            }
        }
    }

    /// <summary>The time in which one thread reads a history of doubles twice, and does nothing else.</summary>
    private static double StreamingSeconds(int size)
    {
        ArraySegment<double> history = Vectors.Allocate(HistoryVectors * size);
        history.AsSpan().Fill(1);
        Outcome ReadTwice() => new(true, Vectors.Dot(history, history) + Vectors.Dot(history, history), 0, 0);
        return Timing.Race(ReadTwice)[0].Seconds;
    }

    /// <summary>An iteration's mean time, the run's working memory, and an iteration's allocations.</summary>
    private static (double Seconds, long Held, long Allocated) Measure(int size, Settings settings)
    {
        TestProblem problem = TestProblems.Find("rosenbrock")!;
        IObjective objective = problem.Create(size);
        double[] start = problem.Start(size);
        var marks = new (double Seconds, long Bytes)[LastTimed + 1];
        void Mark(Progress progress) =>
            marks[progress.Iteration] = (progress.Elapsed.TotalSeconds, GC.GetAllocatedBytesForCurrentThread());

        // The first run pays for fresh pages. What it borrows from the pool is its working memory.
        long held;
        using (Descent.Engine.Run run = settings.CreateRun(objective, start))
        {
            run.Solve(settings.MethodToRun);
            held = run.Workspace.BytesLent;
        }

        Minimizer.Minimize(objective, start, settings, Mark);
        const int Timed = LastTimed - FirstTimed;
        double seconds = (marks[LastTimed].Seconds - marks[FirstTimed].Seconds) / Timed;
        return (seconds, held, (marks[LastTimed].Bytes - marks[FirstTimed].Bytes) / Timed);
    }
}
