using Descent.Problems.Thesis;
using static Descent.Problems.Thesis.ThesisProblems;

namespace Descent.Problems.Mgh;

/// <summary>The 35 problems of Moré, Garbow and Hillstrom (ACM TOMS 7, 1981), in the paper's order.</summary>
internal static class MghProblems
{
    public static IReadOnlyList<TestProblem> All { get; } =
    [
        new("rosenbrock-2d", "Rosenbrock's valley in two variables; from (-1.2, 1)", Sizes.Exactly(2), _ => new Rosenbrock(), _ => [-1.2, 1]),
        Fixed("freudenstein-roth", "Two cubics; it has a local minimum of 48.9842", SmallSystems.FreudensteinRoth, 2, [0.5, -2]),
        Fixed("powell-badly-scaled", "A minimiser near (1.1e-5, 9.1)", SmallSystems.PowellBadlyScaled, 2, [0, 1]),
        Fixed("brown-badly-scaled", "A minimiser at (1e6, 2e-6)", SmallSystems.BrownBadlyScaled, 3, [1, 1]),
        Fixed("beale", "Beale's function", SmallSystems.Beale, 3, [1, 1]),
        Fixed("jennrich-sampson", "Two exponentials fitted to a line at 10 points", SmallSystems.JennrichSampson, 10, [0.3, 0.4]),
        Fixed("helical-valley", "Fletcher and Powell's helical valley", SmallSystems.HelicalValley, 3, [-1, 0, 0]),
        Fixed("bard", "A rational model fitted to 15 points", DataFits.Bard, 15, [1, 1, 1]),
        Fixed("gaussian", "A bell curve fitted to 15 points", DataFits.Gaussian, 15, [0.4, 1, 0]),
        Fixed("meyer", "A badly scaled thermistor model fitted to 16 points", DataFits.Meyer, 16, [0.02, 4000, 250]),
        Fixed("gulf", "The Gulf research and development function, with 99 residuals", SmallSystems.Gulf, 99, [5, 2.5, 0.15]),
        Fixed("box-3d", "Box's difference of exponentials, with 10 residuals", SmallSystems.Box, 10, [0, 10, 20]),
        Fixed("powell-singular", "Powell's quartic, whose Hessian is singular at the minimiser", SmallSystems.PowellSingular, 4, [3, -1, 0, 1]),
        Fixed("wood", "Two coupled Rosenbrock valleys", SmallSystems.Wood, 6, [-3, -1, -3, -1]),
        Fixed("kowalik-osborne", "An enzyme reaction model fitted to 11 points", DataFits.KowalikOsborne, 11, [0.25, 0.39, 0.415, 0.39]),
        Fixed("brown-dennis", "A fit with 20 large residuals", SmallSystems.BrownDennis, 20, [25, 5, -5, -1]),
        Fixed("osborne-1", "Two exponentials fitted to 33 points", DataFits.Osborne1, 33, [0.5, 1.5, -1, 0.01, 0.02]),
        Fixed("biggs-exp6", "Three exponentials fitted to 13 points", SmallSystems.Biggs, 13, [1, 2, 1, 1, 1, 1]),
        Fixed("osborne-2", "An exponential and three peaks fitted to 65 points", DataFits.Osborne2, 65, [1.3, 0.65, 0.65, 0.7, 0.6, 3, 5, 7, 2, 4.5, 5.5]),
        new("watson", "A polynomial fitted to a differential equation", new(6, Least: 2, Most: 31), n => new RowByRow(SmallSystems.Watson, 31, n), n => new double[n]),
        Extended("extended-rosenbrock", "Rosenbrock's valley on each pair of variables", SmallSystems.Rosenbrock, 10, [-1.2, 1]),
        Extended("extended-powell", "Powell's singular quartic on each four variables", SmallSystems.PowellSingular, 12, [3, -1, 0, 1]),
        new("penalty-1", "Penalty function I", new(10), n => new PenaltyOne(n), n => Fill(n, i => i)),
        new("penalty-2", "Penalty function II", new(10), n => new PenaltyTwo(n), n => Fill(n, _ => 0.5)),
        VariablyDimensioned,
        ThesisProblems.Trigonometric,
        new("brown-almost-linear", "Linear equations and one product", new(10), n => new BrownAlmostLinear(n), n => Fill(n, _ => 0.5)),
        new("discrete-boundary-value", "A two-point boundary value problem on a grid", new(10), n => new DiscreteBoundaryValue(n), Parabola),
        new("discrete-integral-equation", "An integral equation on a grid", new(10), n => new DiscreteIntegralEquation(n), Parabola),
        ThesisProblems.BroydenTridiagonal,
        new("broyden-banded", "Broyden's banded system", new(10), n => new BroydenBanded(n), n => Fill(n, _ => -1)),
        new("linear-full-rank", "Linear least squares of full rank, with 2n residuals", new(10), n => new LinearFullRank(n), Ones),
        new("linear-rank-1", "Linear least squares of rank 1, with 2n residuals", new(10), n => new LinearRankOne(n, zeroBorder: false), Ones),
        new("linear-rank-1-zero", "Linear least squares of rank 1 with zero rows and columns", new(10), n => new LinearRankOne(n, zeroBorder: true), Ones),
        new("chebyquad", "The nodes of Chebyshev's quadrature with equal weights", new(8), n => new Chebyquad(n), n => Fill(n, i => i / (n + 1.0))),
    ];

    private static TestProblem Fixed(string name, string description, Residual residual, int rows, double[] start) =>
        new(name, description, Sizes.Exactly(start.Length), n => new RowByRow(residual, rows, n), _ => [.. start]);

    private static TestProblem Extended(string name, string description, Residual residual, int defaultSize, double[] blockStart)
    {
        int width = blockStart.Length;
        return new(
            name,
            description,
            new(defaultSize, Least: width, MultipleOf: width),
            n => new RowByRow(residual, width, width, n / width),
            n => Fill(n, i => blockStart[(i - 1) % width]));
    }

    private static double[] Ones(int size) => Fill(size, _ => 1);

    private static double[] Parabola(int size) => Fill(size, i => i / (size + 1.0) * (i / (size + 1.0) - 1));
}
