using Benchmarks.Peers;
using Descent;
using Descent.Tests.Global;

namespace Benchmarks.Global;

/// <summary>How often the global search, and two of NLopt's, reach the global minimum within 2000 n values.</summary>
internal sealed class GlobalBenchmark : IBenchmark
{
    private const int ValuesPerVariable = 2000;

    // The search was tuned on 3 and 8 variables, with seeds from 100.
    private const int Seeds = 10;
    private static readonly int[] Sizes = [2, 5, 10];

    private static readonly string[] Peers = Nlopt.IsInstalled ? ["GN_DIRECT_L", "GN_CRS2_LM"] : [];

    public string Name => "global";

    public void Run(TextWriter output)
    {
        foreach (IEnumerable<Multimodal> functions in new[] { ManyMinima.Classic(Sizes), ManyMinima.Others(Sizes) })
        {
            Tabulate(output, functions, isRotated: false);
            Tabulate(output, functions, isRotated: true);
        }
    }

    private static void Tabulate(TextWriter output, IEnumerable<Multimodal> functions, bool isRotated)
    {
        string[] columns = ["values", "gradients", .. Peers];
        WriteRow(output, isRotated ? "% solved, rotated" : "% solved, shifted", columns);
        List<Trial[]> all = [];
        foreach (IGrouping<string, Multimodal> family in functions.GroupBy(function => function.Name))
        {
            Trial[][] runs =
                [.. family.SelectMany(f => Enumerable.Range(0, Seeds).Select(seed => Try(f, seed, isRotated)))];
            WriteRow(output, family.Key, Percentages(runs, trial => trial.IsSolved));
            all.AddRange(runs);
        }

        WriteRow(output, $"all {all.Count} runs", Percentages(all, trial => trial.IsSolved));
        WriteRow(output, "ended as converged", Percentages(all, trial => trial.IsConverged).Take(2));
        output.WriteLine();
    }

    private static Trial[] Try(Multimodal function, int seed, bool isRotated)
    {
        var problem = new Disguised(function, seed, isRotated);
        int budget = ValuesPerVariable * function.Size;

        Trial Ours(bool hasGradient)
        {
            Result result = problem.Search(hasGradient, seed, budget);
            return new Trial(problem.IsSolvedBy(result.Value), result.Converged);
        }

        Trial Theirs(string algorithm)
        {
            var peer = new Nlopt(algorithm) { Bounds = problem.Box, MaxEvaluations = budget };
            NloptOutcome outcome = peer.Minimize(problem, GlobalSearch.Centre(problem.Box, function.Size));
            return new Trial(problem.IsSolvedBy(outcome.Value), outcome.ClaimsSuccess);
        }

        return [Ours(hasGradient: false), Ours(hasGradient: true), .. Peers.Select(Theirs)];
    }

    private static IEnumerable<string> Percentages(IReadOnlyList<Trial[]> runs, Func<Trial, bool> counts) =>
        runs[0].Select((_, column) => $"{100.0 * runs.Count(run => counts(run[column])) / runs.Count:F1}");

    private static void WriteRow(TextWriter output, string heading, IEnumerable<string> cells) =>
        output.WriteLine(heading.PadRight(20) + string.Concat(cells.Select(cell => cell.PadLeft(13))));

    private sealed record Trial(bool IsSolved, bool IsConverged);
}
