using Benchmarks.Peers;
using Descent;
using static System.FormattableString;

namespace Benchmarks.WithoutGradient;

/// <summary>Our methods without gradients beside NLopt's, on Moré and Wild's problems. Nothing here is timed.</summary>
internal sealed class BlackBoxBenchmark : IBenchmark
{
    private static readonly int[] Budgets = [20, 100];

    // The methods were tuned with seeds 0 to 4 and ε = 1e-3.
    private static readonly int[] FreshSeeds = [101, 102, 103, 104, 105];

    public string Name => "black-box";

    public void Run(TextWriter output)
    {
        output.WriteLine("Percent of 53 problems solved to τ = 1e-3 within 20 (n + 1) and 100 (n + 1) evaluations");
        if (!Nlopt.IsInstalled)
        {
            output.WriteLine("NLopt is left out; install libnlopt-dev to see it.");
        }

        Form[] forms = Enum.GetValues<Form>();
        Print(output, "Standard starts", [.. forms.Select(form => new MoreWildScore(form, SeedsOf(form)))]);
        MoreWildScore[] moved = [.. forms.Select(form => new MoreWildScore(form, FreshSeeds) { StartShift = 0.2 })];
        Print(output, "Starts moved by up to 20%", [.. moved, moved[^1] with { Epsilon = 0.01 }]);

        static int[] SeedsOf(Form form) => form == Form.Noisy ? FreshSeeds : [0];
    }

    private static void Print(TextWriter output, string title, MoreWildScore[] scores)
    {
        output.WriteLine();
        output.WriteLine($"| {title} | {string.Join(" | ", scores.Select(Heading))} |");
        output.WriteLine("|---|" + string.Concat(scores.Select(_ => "---|")));
        foreach ((string name, BudgetedMethod method) in Methods())
        {
            output.WriteLine($"| {name} | {string.Join(" | ", scores.Select(score => Cell(score, method)))} |");
        }
    }

    private static string Heading(MoreWildScore score) =>
        score.Form is Form.Rippled or Form.Noisy ? Invariant($"{score.Form}, {score.Epsilon}") : score.Form.ToString();

    private static string Cell(MoreWildScore score, BudgetedMethod method) =>
        string.Join(", ", Budgets.Select(budget => Invariant($"{score.PercentSolved(method, budget):F0}")));

    private static IEnumerable<(string Name, BudgetedMethod Method)> Methods()
    {
        yield return ("Default", MoreWildScore.Ours(new Auto()));
        yield return ("bobyqa", MoreWildScore.Ours(new Bobyqa()));
        yield return ("nelder-mead", MoreWildScore.Ours(new NelderMead()));
        yield return ("fdsa", MoreWildScore.Ours(new Fdsa()));
        string[] peers = Nlopt.IsInstalled ? ["BOBYQA", "NEWUOA", "NELDERMEAD", "SBPLX"] : [];
        foreach (string peer in peers)
        {
            yield return ($"NLopt {peer}", (function, start, evaluations) =>
                new Nlopt($"LN_{peer}") { MaxEvaluations = evaluations }
                    .Minimize(new ValueOnlyObjective(function), start).X);
        }
    }
}
