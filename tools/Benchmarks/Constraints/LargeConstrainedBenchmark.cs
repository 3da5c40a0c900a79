using Descent;
using Descent.Formulas;

namespace Benchmarks.Constraints;

/// <summary>How the default's time and memory grow with the size of a constrained problem.</summary>
internal sealed class LargeConstrainedBenchmark : IBenchmark
{
    private static readonly int[] Sizes = [1_000, 10_000, 100_000];

    // Each starts with every variable at 1, and has this lower bound.
    private static readonly (string Name, double Lower, string Text)[] Problems =
    [
        ("ball and plane", double.NegativeInfinity, """
            sum(i=1..n, (x[i] - sin(i))^2)
            subject to sum(i=1..n, x[i]) = n/100; sum(i=1..n, x[i]^2) <= n/4
            """),
        ("Rosenbrock in a ball", double.NegativeInfinity, """
            sum(i=1..n/2, 100*(x[2*i] - x[2*i-1]^2)^2 + (1 - x[2*i-1])^2)
            subject to sum(i=1..n, x[i]^2) <= n/2
            """),
        ("largest entropy", 1e-12, """
            sum(i=1..n, x[i]*log(x[i]))
            subject to sum(i=1..n, x[i]) = 1; sum(i=1..n, i*x[i]) = n/4
            """),
        ("isotonic regression", double.NegativeInfinity, """
            sum(i=1..n, (x[i] - sin(i) - i/200)^2)
            subject to for(i=1..n-1, x[i] <= x[i+1])
            """),
    ];

    public string Name => "large-constraints";

    public void Run(TextWriter output)
    {
        output.WriteLine($"{"problem",-22} {"n",7} {"status",-10} {"evaluations",11} {"CPU s",7} {"live MB",8}");

        // Small sizes come first, as the shared pool keeps the arrays of earlier runs.
        foreach (int size in Sizes)
        {
            foreach ((string name, double lower, string text) in Problems)
            {
                Formula formula = Formula.Parse(text);
                var bounds = new Bounds(lower, double.PositiveInfinity);
                var settings = new Settings { Bounds = bounds, Constraints = formula.Constraints };
                double[] start = [.. Enumerable.Repeat(1.0, size)];
                TimeSpan began = Environment.CpuUsage.TotalTime;
                Result result = Minimizer.Minimize(formula.Create(size), start, settings);
                double seconds = (Environment.CpuUsage.TotalTime - began).TotalSeconds;
                double live = LiveMegabytes(formula.Create(size), start, settings);
                output.Write($"{name,-22} {size,7} {result.Status,-10} {result.Evaluations,11} ");
                output.WriteLine($"{seconds,7:F2} {live,8:F1}");
            }
        }
    }

    // The whole heap after a collection, early in a second run.
    private static double LiveMegabytes(IObjective objective, double[] start, Settings settings)
    {
        long bytes = 0;
        Minimizer.Minimize(
            objective,
            start,
            settings with { MaxIterations = 20 },
            _ => bytes = Math.Max(bytes, GC.GetTotalMemory(forceFullCollection: true)));
        return bytes / 1e6;
    }
}
