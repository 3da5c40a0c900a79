namespace Descent.Problems.Thesis;

/// <summary>The seven functions of the thesis on RPROP, with its starts.</summary>
internal static class ThesisProblems
{
    public static TestProblem Rosenbrock { get; } = new(
        "rosenbrock",
        "Rosenbrock's valley, chained through the variables; from 0",
        new Sizes(2, Least: 2),
        _ => new Rosenbrock(),
        Starts.Everywhere(0));

    public static TestProblem BroydenTridiagonal { get; } = new(
        "broyden-tridiagonal",
        "Broyden's tridiagonal system; it has stationary points with f > 0",
        new Sizes(10),
        _ => new BroydenTridiagonal(),
        Starts.Everywhere(-1));

    public static TestProblem VariablyDimensioned { get; } = new(
        "variably-dimensioned",
        "A sphere plus the square and fourth power of a weighted sum",
        new Sizes(10),
        _ => new WeightedSumQuartic(centre: 1, weight: 1),
        Starts.From((i, n) => 1 - (double)i / n));

    public static TestProblem Nazareth { get; } = new(
        "nazareth",
        "Nazareth's trigonometric sums of squares",
        new Sizes(10),
        n => new Nazareth(n),
        Starts.From((_, n) => 1.0 / n));

    public static TestProblem Zakharov { get; } = new(
        "zakharov",
        "Zakharov's function; from 10, 9, 10, 9, ...",
        new Sizes(10),
        _ => new WeightedSumQuartic(centre: 0, weight: 0.5),
        Starts.Repeating(10, 9));

    public static TestProblem Trigonometric { get; } = new(
        "trigonometric",
        "Spedicato's trigonometric system; it has local minima with f > 0",
        new Sizes(10),
        n => new Trigonometric(n),
        Starts.From((_, n) => 1.0 / n));

    public static TestProblem DixonPrice { get; } = new(
        "dixon-price",
        "Dixon & Price's function; it has a stationary point with f = 2/3",
        new Sizes(10),
        _ => new DixonPrice(),
        Starts.Everywhere(0.6));

    public static IReadOnlyList<TestProblem> All { get; } =
        [Rosenbrock, BroydenTridiagonal, VariablyDimensioned, Nazareth, Zakharov, Trigonometric, DixonPrice];
}
