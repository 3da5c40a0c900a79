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
        CompareIterations("DFP", Problem("b d 1000 0.0001"), output);
        CompareIterations("BFGS", Problem("b b 1000 0.0001"), output);
        Measurement nazareth = Timing.Race(() => Problem("n b 500 0.0001").Solve(Fixes.All).ToOutcome())[0];
        output.WriteLine($"BFGS, Nazareth 500: {nazareth.Seconds:F4} s, {nazareth.Outcome}");
        CompareEvaluations(output);
    }

    /// <summary>Completes the function, the method, n and the tolerance with the thesis's settings.</summary>
    private static OldProblem Problem(string firstValues, string restart = "0", params double[] start) =>
        new(DedomenaReader.Parse($"{firstValues} n c {restart} 100 0.1 2 0.01").Values, start);

    private static Outcome SolveWithPort(OldProblem problem, CancellationToken cancellation = default)
    {
        RunResult port = problem.SolveWithPort(cancellation: cancellation);
        return new Outcome(port.GNorm <= problem.Input.Tolerance, port.Criterion, port.Evaluations, port.Iterations);
    }

    private static void CompareIterations(string method, OldProblem problem, TextWriter output)
    {
        Measurement[] race = Timing.Race(() => SolveWithPort(problem), () => problem.Solve(Fixes.All).ToOutcome());
        double port = 1e3 * race[0].Seconds / race[0].Outcome.Iterations;
        double engine = 1e3 * race[1].Seconds / race[1].Outcome.Iterations;
        output.WriteLine(
            $"{method}, Broyden 1000: {port:F3} ms an iteration in the port, {engine:F3} in the engine: "
            + $"{port / engine:F1} times faster");
    }

    private static IEnumerable<OldProblem> LineSearchRowsOfTheThesis()
    {
        string path = Path.Combine(AppContext.BaseDirectory, "thesis-tables.csv");
        using var row = new CsvReader(new StreamReader(path), CultureInfo.InvariantCulture);
        row.Read();
        row.ReadHeader();
        while (row.Read())
        {
            if (row["method"] != "r")
            {
                double[] start = Array.ConvertAll(
                    row["start"]!.Split(' ', StringSplitOptions.RemoveEmptyEntries),
                    value => double.Parse(value, CultureInfo.InvariantCulture));
                string firstValues = $"{row["function"]} {row["method"]} {row["n"]} {row["tolerance"]}";
                yield return Problem(firstValues, row["restart"]!, start);
            }
        }
    }

    private static void CompareEvaluations(TextWriter output)
    {
        List<double> ratios = [];
        int stoppedShort = 0;
        int tooSlow = 0;
        int engineFailures = 0;
        foreach (OldProblem problem in LineSearchRowsOfTheThesis())
        {
            using var patience = new CancellationTokenSource(PortPatience);
            try
            {
                if (SolveWithPort(problem, patience.Token) is not { Converged: true } port)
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
            $"Evaluations, engine / port: geometric mean {ratios.GeometricMean():F3} over {ratios.Count} table rows, "
            + $"{ratios.Count(ratio => ratio > 1)} of them above 1; the engine fails on {engineFailures}. "
            + $"Left out: RPROP, {stoppedShort} rows where the port stops short, "
            + $"{tooSlow} where it needs over {PortPatience.TotalSeconds} s.");
    }
}
