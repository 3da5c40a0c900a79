using Descent.Problems.Thesis;

namespace Descent.Problems.Mgh;

/// <summary>
/// The 35 problems of Moré, Garbow and Hillstrom, "Testing unconstrained optimization software", ACM Transactions on
/// Mathematical Software 7 (1981), in the paper's order and with its starts.
/// </summary>
internal static class MghProblems
{
    public static IReadOnlyList<TestProblem> All { get; } =
    [
        new(
            "rosenbrock-2d",
            "Rosenbrock's valley in two variables; from (-1.2, 1)",
            Sizes.Exactly(2),
            _ => new Rosenbrock(),
            Starts.Repeating(-1.2, 1)),
        Fixed(
            "freudenstein-roth",
            "Two cubics; it has a local minimum of 48.9842",
            SmallSystems.FreudensteinRoth,
            rows: 2,
            start: [0.5, -2]),
        Fixed(
            "powell-badly-scaled",
            "A minimiser near (1.1e-5, 9.1)",
            SmallSystems.PowellBadlyScaled,
            rows: 2,
            start: [0, 1]),
        Fixed(
            "brown-badly-scaled",
            "A minimiser at (1e6, 2e-6)",
            SmallSystems.BrownBadlyScaled,
            rows: 3,
            start: [1, 1]),
        Fixed(
            "beale",
            "Beale's function",
            SmallSystems.Beale,
            rows: 3,
            start: [1, 1]),
        Fixed(
            "jennrich-sampson",
            "Two exponentials fitted to a line at 10 points",
            SmallSystems.JennrichSampson,
            rows: 10,
            start: [0.3, 0.4]),
        Fixed(
            "helical-valley",
            "Fletcher and Powell's helical valley",
            SmallSystems.HelicalValley,
            rows: 3,
            start: [-1, 0, 0]),
        Fixed(
            "bard",
            "A rational model fitted to 15 points",
            DataFits.Bard,
            rows: 15,
            start: [1, 1, 1]),
        Fixed(
            "gaussian",
            "A bell curve fitted to 15 points",
            DataFits.Gaussian,
            rows: 15,
            start: [0.4, 1, 0]),
        Fixed(
            "meyer",
            "A badly scaled thermistor model fitted to 16 points",
            DataFits.Meyer,
            rows: 16,
            start: [0.02, 4000, 250]),
        Fixed(
            "gulf",
            "The Gulf research and development function, with 99 residuals",
            SmallSystems.Gulf,
            rows: 99,
            start: [5, 2.5, 0.15]),
        Fixed(
            "box-3d",
            "Box's difference of exponentials, with 10 residuals",
            SmallSystems.Box,
            rows: 10,
            start: [0, 10, 20]),
        Fixed(
            "powell-singular",
            "Powell's quartic, whose Hessian is singular at the minimiser",
            SmallSystems.PowellSingular,
            rows: 4,
            start: [3, -1, 0, 1]),
        Fixed(
            "wood",
            "Two coupled Rosenbrock valleys",
            SmallSystems.Wood,
            rows: 6,
            start: [-3, -1, -3, -1]),
        Fixed(
            "kowalik-osborne",
            "An enzyme reaction model fitted to 11 points",
            DataFits.KowalikOsborne,
            rows: 11,
            start: [0.25, 0.39, 0.415, 0.39]),
        Fixed(
            "brown-dennis",
            "A fit with 20 large residuals",
            SmallSystems.BrownDennis,
            rows: 20,
            start: [25, 5, -5, -1]),
        Fixed(
            "osborne-1",
            "Two exponentials fitted to 33 points",
            DataFits.Osborne1,
            rows: 33,
            start: [0.5, 1.5, -1, 0.01, 0.02]),
        Fixed(
            "biggs-exp6",
            "Three exponentials fitted to 13 points",
            SmallSystems.Biggs,
            rows: 13,
            start: [1, 2, 1, 1, 1, 1]),
        Fixed(
            "osborne-2",
            "An exponential and three peaks fitted to 65 points",
            DataFits.Osborne2,
            rows: 65,
            start: [1.3, 0.65, 0.65, 0.7, 0.6, 3, 5, 7, 2, 4.5, 5.5]),
        new(
            "watson",
            "A polynomial fitted to a differential equation",
            new Sizes(6, Least: 2, Most: 31),
            n => new RowByRow(SmallSystems.Watson, 31, n),
            Starts.Everywhere(0)),
        Extended(
            "extended-rosenbrock",
            "Rosenbrock's valley on each pair of variables",
            SmallSystems.Rosenbrock,
            defaultSize: 10,
            blockStart: [-1.2, 1]),
        Extended(
            "extended-powell",
            "Powell's singular quartic on each four variables",
            SmallSystems.PowellSingular,
            defaultSize: 12,
            blockStart: [3, -1, 0, 1]),
        new(
            "penalty-1",
            "Penalty function I",
            new Sizes(10),
            n => new PenaltyOne(n),
            Starts.From((i, _) => i)),
        new(
            "penalty-2",
            "Penalty function II",
            new Sizes(10),
            n => new PenaltyTwo(n),
            Starts.Everywhere(0.5)),
        ThesisProblems.VariablyDimensioned,
        ThesisProblems.Trigonometric,
        new(
            "brown-almost-linear",
            "Linear equations and one product",
            new Sizes(10),
            n => new BrownAlmostLinear(n),
            Starts.Everywhere(0.5)),
        new(
            "discrete-boundary-value",
            "A two-point boundary value problem on a grid",
            new Sizes(10),
            n => new DiscreteBoundaryValue(n),
            Starts.From(Parabola)),
        new(
            "discrete-integral-equation",
            "An integral equation on a grid",
            new Sizes(10),
            n => new DiscreteIntegralEquation(n),
            Starts.From(Parabola)),
        ThesisProblems.BroydenTridiagonal,
        new(
            "broyden-banded",
            "Broyden's banded system",
            new Sizes(10),
            n => new BroydenBanded(n),
            Starts.Everywhere(-1)),
        new(
            "linear-full-rank",
            "Linear least squares of full rank, with 2n residuals",
            new Sizes(10),
            n => new LinearFullRank(n),
            Starts.Everywhere(1)),
        new(
            "linear-rank-1",
            "Linear least squares of rank 1, with 2n residuals",
            new Sizes(10),
            n => new LinearRankOne(n, zeroBorder: false),
            Starts.Everywhere(1)),
        new(
            "linear-rank-1-zero",
            "Linear least squares of rank 1 with zero rows and columns",
            new Sizes(10),
            n => new LinearRankOne(n, zeroBorder: true),
            Starts.Everywhere(1)),
        new(
            "chebyquad",
            "The nodes of Chebyshev's quadrature with equal weights",
            new Sizes(8),
            n => new Chebyquad(n),
            Starts.From((i, n) => i / (n + 1.0))),
    ];

    private static TestProblem Fixed(string name, string description, Residual residual, int rows, double[] start) =>
        new(
            name,
            description,
            Sizes.Exactly(start.Length),
            n => new RowByRow(residual, rows, n),
            Starts.Repeating(start));

    private static TestProblem Extended(
        string name, string description, Residual residual, int defaultSize, double[] blockStart)
    {
        int width = blockStart.Length;
        return new(
            name,
            description,
            new Sizes(defaultSize, Least: width, MultipleOf: width),
            n => new RowByRow(residual, width, width, n / width),
            Starts.Repeating(blockStart));
    }

    // tᵢ (tᵢ - 1), with tᵢ = i/(n + 1)
    private static double Parabola(int i, int n) => i / (n + 1.0) * (i / (n + 1.0) - 1);
}
