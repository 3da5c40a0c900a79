using static Descent.Tests.Engine.Functions;

namespace Descent.Tests.Engine;

internal sealed class ArgumentTests
{
    private static IEnumerable<TestCaseData> Mistakes()
    {
        yield return Case("Tolerance must be", () => new Settings { Tolerance = double.NaN });
        yield return Case("MaxIterations must be", () => new Settings() with { MaxIterations = -1 });
        yield return Case("MaxEvaluations must be", () => new Settings { MaxEvaluations = 0 });
        yield return Case("TimeLimit must be", () => new Settings { TimeLimit = TimeSpan.Zero });
        yield return Case("Accuracy must be above 0 and below 1, not 1.5", () => new FletcherSearch { Accuracy = 1.5 });
        yield return Case("Ratio must be", () => new GoldenSectionSearch { Ratio = 0.5 });
        yield return Case("Memory must be", () => new Lbfgs { Memory = 0 });
        yield return Case("of variable 2", () => new Bounds([0, 3], [2]));
        yield return Case("2 lower and 3 upper", () => new Bounds([0, 0], [1, 1, 1]));
        yield return Case("start is empty", () => Minimizer.Minimize(Sphere, []));
        yield return Case("start of variable 2", () => Minimizer.Minimize(Sphere, [0, double.NaN]));
        yield return Case(
            "2 bounds for 3 variables",
            () => Minimizer.Minimize(Sphere, [0, 0, 0], new() { Bounds = new([0, 0], [1]) }));
        yield return Case(
            "smallest step",
            () => Minimizer.Minimize(Sphere, [1], new() { Method = new Rprop { LargestStep = 1, SmallestStep = 2 } }));
        yield return Case(
            "L-BFGS",
            () => Minimizer.Minimize(Sphere, new double[1_000_000], new() { Method = new Bfgs() }));
    }

    private static TestCaseData Case(string words, Func<object> mistake) =>
        new TestCaseData(mistake, words).SetArgDisplayNames(words);

    [TestCaseSource(nameof(Mistakes))]
    [SetCulture("el-GR")]
    public void NamesTheMistake(Func<object> mistake, string words) =>
        Assert.That(() => mistake(), Throws.InstanceOf<ArgumentException>().With.Message.Contains(words));
}
