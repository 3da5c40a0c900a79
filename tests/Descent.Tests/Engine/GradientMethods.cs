namespace Descent.Tests.Engine;

/// <summary>Every method with a gradient, and every line search, for tests that must hold for all of them.</summary>
internal static class GradientMethods
{
    public static IEnumerable<TestFixtureData> All => Named().Select(pair => new TestFixtureData(pair.Method).SetArgDisplayNames(pair.Name));

    private static IEnumerable<(string Name, Method Method)> Named()
    {
        yield return ("auto", new Auto());
        yield return ("rprop", new Rprop());
        yield return ("hybrid", new Hybrid());
        (string, LineSearchMethod)[] directions =
        [
            ("steepest-descent", new SteepestDescent()), ("dfp", new Dfp()), ("bfgs", new Bfgs()), ("lbfgs", new Lbfgs()),
            .. Enum.GetValues<ConjugateFormula>().Select(formula => (formula.ToString(), new ConjugateGradient { Formula = formula })),
        ];
        foreach ((string name, LineSearchMethod method) in directions)
        {
            yield return (name, method);
            yield return ($"{name} scaled", method with { Scaling = true, RestartPeriod = 10 });
        }

        yield return ("bfgs cubic", new Bfgs { LineSearch = new FletcherSearch() });
        yield return ("bfgs quadratic", new Bfgs { LineSearch = new FletcherSearch { Interpolation = Interpolation.Quadratic } });
        yield return ("bfgs golden", new Bfgs { LineSearch = new GoldenSectionSearch() });
        yield return ("bfgs splitting", new Bfgs { LineSearch = new StepSplitting() });
        yield return ("steepest-descent splitting", new SteepestDescent { LineSearch = new StepSplitting() });
    }
}
