namespace Descent.Problems.Thesis;

/// <summary>The seven functions of the first thesis. Each gives its value, gradient and second derivatives in O(n).</summary>
internal static class ThesisProblems
{
    public static TestProblem Rosenbrock { get; } =
        new("rosenbrock", "Rosenbrock's valley, chained through the variables; from 0", new(2, Least: 2), _ => new Rosenbrock(), n => new double[n]);

    public static TestProblem BroydenTridiagonal { get; } =
        new("broyden-tridiagonal", "Broyden's tridiagonal system; it has stationary points with f > 0", new(10), _ => new BroydenTridiagonal(), n => Fill(n, _ => -1));

    public static TestProblem VariablyDimensioned { get; } =
        new("variably-dimensioned", "A sphere plus the square and fourth power of a weighted sum", new(10), _ => new WeightedSumQuartic(centre: 1, weight: 1), n => Fill(n, i => 1 - (double)i / n));

    public static TestProblem Nazareth { get; } =
        new("nazareth", "Nazareth's trigonometric sums of squares", new(10), n => new Nazareth(n), n => Fill(n, _ => 1.0 / n));

    public static TestProblem Zakharov { get; } =
        new("zakharov", "Zakharov's function; from 10, 9, 10, 9, ...", new(10), _ => new WeightedSumQuartic(centre: 0, weight: 0.5), n => Fill(n, i => 9 + i % 2));

    public static TestProblem Trigonometric { get; } =
        new("trigonometric", "Spedicato's trigonometric system; it has local minima with f > 0", new(10), n => new Trigonometric(n), n => Fill(n, _ => 1.0 / n));

    public static TestProblem DixonPrice { get; } =
        new("dixon-price", "Dixon & Price's function; it has a stationary point with f = 2/3", new(10), _ => new DixonPrice(), n => Fill(n, _ => 0.6));

    public static IReadOnlyList<TestProblem> All { get; } =
        [Rosenbrock, BroydenTridiagonal, VariablyDimensioned, Nazareth, Zakharov, Trigonometric, DixonPrice];

    /// <summary>A start from a formula in i = 1..n.</summary>
    public static double[] Fill(int size, Func<int, double> component)
    {
        double[] x = new double[size];
        for (int i = 0; i < size; i++)
        {
            x[i] = component(i + 1);
        }

        return x;
    }
}
