using Descent;
using Descent.Numerics;

namespace Benchmarks.WithoutGradient;

/// <summary>Minimises a function from a start with at most so many evaluations, and returns its answer.</summary>
internal delegate double[] BudgetedMethod(ValueFunction function, double[] start, int evaluations);

/// <summary>
/// Moré and Wild's measure of a method: the share of problems on which the true f at its answer has come all but
/// τ = 1e-3 of the way from the start to the lowest known value, within a budget of so many times n + 1 evaluations.
/// </summary>
/// <param name="Form">The objective.</param>
/// <param name="Seeds">Each problem is run once for each, with other noise.</param>
internal sealed record MoreWildScore(Form Form, IReadOnlyList<int> Seeds)
{
    private const double Tau = 1e-3;

    // The lowest values that the default, our two named methods and NLopt's Nelder-Mead and Subplex reached from the
    // standard starts in 1000 (n + 1) evaluations, with those below 1e-7 as 0.
    private static readonly double[] LowestSquares =
    [
        36, 36, 8.38028, 8.38028, 9.8806, 9.8806, 0, 0, 0, 0, 0, 0, 48.9843, 48.9843, 0.00821488, 0.00821488,
        0.000307506, 87.9459, 0.00228767, 0.00228767, 1.39976e-6, 1.39976e-6, 0, 0, 0, 124.362, 85822.2, 85822.2, 0, 0,
        0.00351687, 0, 0.00477271, 0.00279976, 0, 5.46489e-5, 0.0401377, 0.570945, 10.239, 18.2812, 22.2606, 26.2728, 0,
        0, 2.20049e-7, 0, 0, 0, 0, 0, 0, 0, 0.80965,
    ];

    private static readonly double[] LowestAbsolutes =
    [
        22.5, 22.5, 14.2, 14.2, 15.375, 15.375, 0, 0, 0, 0, 0, 0, 9.8979, 9.8979, 0.124338, 0.124338, 0.038768, 26.3374,
        0.193579, 0.193579, 0.00510726, 0.00511014, 0.000558534, 0.0554678, 0, 32.0919, 903.234, 903.234, 0, 0,
        0.157645, 0, 0.139712, 0.131798, 0, 0.866704, 1.15525, 4.30628, 7.1625, 12.3625, 14.9625, 17.5625, 0.0120043,
        0.00791757, 0.00110976, 0, 0, 0, 0, 0, 0, 5.40174e-7, 0.492546,
    ];

    /// <summary>The relative size of ripples and noise.</summary>
    public double Epsilon { get; init; } = 1e-3;

    /// <summary>Each variable of the start is moved at random by up to this share.</summary>
    public double StartShift { get; init; }

    public static BudgetedMethod Ours(Method method) => (function, start, evaluations) =>
        Minimizer.Minimize(function, start, new Settings { Method = method, MaxEvaluations = evaluations }).X;

    public double PercentSolved(BudgetedMethod method, int budget)
    {
        List<MoreWildProblem> problems = MoreWildProblems.Create();
        double[] lowest = Form == Form.Kinked ? LowestAbsolutes : LowestSquares;
        int solved = Seeds.Sum(seed => problems.Zip(lowest).Count(pair => Solves(pair.First, pair.Second, seed)));
        return 100.0 * solved / (problems.Count * Seeds.Count);

        bool Solves(MoreWildProblem problem, double least, int seed)
        {
            var random = new SeededRandom(seed);
            double[] start = [.. problem.Start.Select(x => x * (1 + StartShift * (2 * random.NextDouble() - 1)))];
            double[] answer = method(problem.Measured(Form, Epsilon, seed), start, budget * (problem.Size + 1));
            return problem.TrueValue(Form, answer) - least <= Tau * (problem.TrueValue(Form, start) - least);
        }
    }
}
