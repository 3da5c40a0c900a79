namespace Descent.Tests.Engine;

/// <summary>Every method with a gradient, and every line search, for tests that must hold for all of them.</summary>
internal static class GradientMethods
{
    public static IEnumerable<TestFixtureData> All =>
    [
        Named("auto", new Auto()),
        Named("rprop", new Rprop()),
        Named("hybrid", new Hybrid()),
        .. PlainAndScaled("steepest-descent", new SteepestDescent()),
        .. PlainAndScaled("dfp", new Dfp()),
        .. PlainAndScaled("bfgs", new Bfgs()),
        .. PlainAndScaled("lbfgs", new Lbfgs()),
        .. Enum.GetValues<ConjugateFormula>()
            .SelectMany(formula => PlainAndScaled(formula.ToString(), new ConjugateGradient { Formula = formula })),
        Named("bfgs cubic", new Bfgs { LineSearch = new FletcherSearch() }),
        Named(
            "bfgs quadratic",
            new Bfgs { LineSearch = new FletcherSearch { Interpolation = Interpolation.Quadratic } }),
        Named("bfgs golden", new Bfgs { LineSearch = new GoldenSectionSearch() }),
        Named("bfgs splitting", new Bfgs { LineSearch = new StepSplitting() }),
        Named("steepest-descent splitting", new SteepestDescent { LineSearch = new StepSplitting() }),
    ];

    private static TestFixtureData[] PlainAndScaled(string name, LineSearchMethod method) =>
        [Named(name, method), Named($"{name} scaled", method with { Scaling = true, RestartPeriod = 10 })];

    private static TestFixtureData Named(string name, Method method) =>
        new TestFixtureData(method).SetArgDisplayNames(name);
}
