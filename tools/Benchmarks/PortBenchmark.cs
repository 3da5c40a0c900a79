using System.Globalization;
using CsvHelper;
using Descent;
using Descent.Classic;
using Descent.Cli.Legacy;
using LegacyPort.Input;
using LegacyPort.Running;

namespace Benchmarks;

/// <summary>The corrected engine beside the port, both in memory, on the thesis's inputs.</summary>
internal sealed class PortBenchmark : IBenchmark
{
    // The port needs minutes for the largest Nazareth rows.
    private static readonly TimeSpan PortPatience = TimeSpan.FromSeconds(20);

    public string Name => "port";

    public void Run(TextWriter output)
    {
        foreach ((char method, string name) in new[] { ('d', "DFP"), ('b', "BFGS") })
        {
            OldProblem problem = Problem('b', method, "1000");
            Measurement[] race = Timing.Race(() => ToOutcome(problem, problem.SolveWithPort()), () => problem.Solve(Fixes.All).ToOutcome());
            double[] perIteration = [.. race.Select(run => 1e3 * run.Seconds / run.Outcome.Iterations)];
            output.WriteLine($"{name}, Broyden 1000: {perIteration[0]:F3} ms an iteration in the port, {perIteration[1]:F3} in the engine: {perIteration[0] / perIteration[1]:F1} times faster");
        }

        Measurement nazareth = Timing.Race(() => Problem('n', 'b', "500").Solve(Fixes.All).ToOutcome())[0];
        output.WriteLine($"BFGS, Nazareth 500: {nazareth.Seconds:F4} s, {nazareth.Outcome}");
        CompareEvaluations(output);
    }

    private static OldProblem Problem(char function, char method, string size, string tolerance = "0.0001", string restart = "0", params double[] start) =>
        new(DedomenaReader.Parse($"{function} {method} {size} {tolerance} n c {restart} 100 0.1 2 0.01").Values, start);

    private static Outcome ToOutcome(OldProblem problem, RunResult port) => new(port.GNorm <= problem.Input.Tolerance, port.Criterion, port.Evaluations, port.Iterations);

    private static void CompareEvaluations(TextWriter output)
    {
        List<double> ratios = [];
        int stoppedShort = 0, tooSlow = 0, engineFailures = 0;
        using var rows = new CsvReader(new StreamReader(Path.Combine(AppContext.BaseDirectory, "thesis-tables.csv")), CultureInfo.InvariantCulture);
        for (_ = rows.Read() && rows.ReadHeader(); rows.Read();)
        {
            if (rows["method"] == "r")
            {
                continue;
            }

            double[] start = [.. rows["start"]!.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(value => double.Parse(value, CultureInfo.InvariantCulture))];
            OldProblem problem = Problem(rows["function"]![0], rows["method"]![0], rows["n"]!, rows["tolerance"]!, rows["restart"]!, start);
            using var patience = new CancellationTokenSource(PortPatience);
            try
            {
                if (ToOutcome(problem, problem.SolveWithPort(cancellation: patience.Token)) is not { Converged: true } port)
                {
                    stoppedShort++;
                    continue;
                }

                Result engine = problem.Solve(Fixes.All);
                engineFailures += engine.Converged ? 0 : 1;
                ratios.Add((double)engine.Evaluations / port.Evaluations);
            }
            catch (OperationCanceledException)
            {
                tooSlow++;
            }
        }

        output.WriteLine(
            $"Evaluations, engine / port: geometric mean {ratios.GeometricMean():F3} over {ratios.Count} table rows, {ratios.Count(ratio => ratio > 1)} of them above 1; the engine fails on {engineFailures}. " +
            $"Left out: RPROP, {stoppedShort} rows where the port stops short, {tooSlow} where it needs over {PortPatience.TotalSeconds} s.");
    }
}
