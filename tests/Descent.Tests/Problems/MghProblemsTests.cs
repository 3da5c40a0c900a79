using Descent.Problems;
using Descent.Problems.Mgh;
using Descent.Tests.Formulas;

namespace Descent.Tests.Problems;

internal sealed class MghProblemsTests
{
    private static IEnumerable<string> Names =>
        MghProblems.All.Concat(ReportProblems.All).Select(problem => problem.Name);

    private static IEnumerable<string> SumsOfSquares =>
        TestProblems.All.Except(ReportProblems.All).Select(problem => problem.Name);

    private static IEnumerable<string> WithTerms => TestProblems.All
        .Where(problem => problem.Create(problem.DefaultSize) is IKnownTerms)
        .Select(problem => problem.Name);

    [Test]
    public void AllThirtyFiveAreListedOnce()
    {
        Assert.That(MghProblems.All, Has.Count.EqualTo(35).And.SubsetOf(TestProblems.All));
        Assert.That(TestProblems.All.Select(problem => problem.Name), Is.Unique);
    }

    [TestCase("rosenbrock-2d", 2, 24.2)]
    [TestCase("freudenstein-roth", 2, 400.5)]
    [TestCase("powell-badly-scaled", 2, 1.13526)]
    [TestCase("brown-badly-scaled", 2, 999998000003)]
    [TestCase("beale", 2, 14.203125)]
    [TestCase("helical-valley", 3, 2500)]
    [TestCase("gulf", 3, 12.1107)]
    [TestCase("box-3d", 3, 1031.15)]
    [TestCase("powell-singular", 4, 215)]
    [TestCase("wood", 4, 19192)]
    [TestCase("biggs-exp6", 6, 0.779070)]
    [TestCase("extended-rosenbrock", 1_000_000, 12_100_000)]
    [TestCase("extended-powell", 8, 430)]
    [TestCase("penalty-1", 4, 885.06264)]
    [TestCase("brown-almost-linear", 10, 273.248)]
    [TestCase("discrete-boundary-value", 10, 7.88519e-4)]
    [TestCase("discrete-integral-equation", 10, 6.34168e-2)]
    [TestCase("broyden-banded", 10, 360)]
    public void HasTheKnownValueAtTheStart(string name, int size, double value)
    {
        TestProblem problem = TestProblems.Find(name)!;
        Assert.That(problem.Create(size).Value(problem.Start(size)), Is.EqualTo(value).Within(1e-3).Percent);
    }

    [TestCaseSource(nameof(Names))]
    public void GradientAgreesWithDifferences(string name)
    {
        TestProblem problem = TestProblems.Find(name)!;
        foreach (int size in new[] { problem.DefaultSize, 1, 2, 3, 20 }.Where(problem.Sizes.Allows))
        {
            IObjective objective = problem.Create(size);
            double[] x = NearStart(problem, size);
            double[] gradient = [.. x];
            objective.Evaluate(x, gradient);
            AssertIsGradient(gradient, objective.Value, x);
        }
    }

    [TestCaseSource(nameof(SumsOfSquares))]
    public void OffersItsResidualsAndTheirJacobian(string name)
    {
        TestProblem problem = TestProblems.Find(name)!;
        foreach (int size in new[] { problem.DefaultSize, 1, 2, 3, 20 }.Where(problem.Sizes.Allows))
        {
            SquaresCheck.Run(problem.Create(size), NearStart(problem, size), constant: 0, $"{name} of size {size}");
        }
    }

    [TestCaseSource(nameof(WithTerms))]
    public void WeightedGradientIsThatOfTheWeightedTerms(string name)
    {
        TestProblem problem = TestProblems.Find(name)!;
        int size = problem.DefaultSize;
        var model = (IKnownTerms)problem.Create(size);
        double[] x = NearStart(problem, size);
        double[] gradient = [.. x];
        double[] terms = new double[model.CountTerms(size)];
        double[] weights = [.. terms.Select((_, j) => 2 + Math.Sin(j))];
        model.WeightedGradient(x, weights, gradient);
        AssertIsGradient(gradient, WeightedSum, x);

        double WeightedSum(ReadOnlySpan<double> point)
        {
            model.Terms(point, terms);
            return terms.Zip(weights, (term, weight) => term * weight).Sum();
        }
    }

    // A slip in a formula or a table would move the minimum.
    [TestCaseSource(nameof(Names))]
    public void HasAKnownMinimumBelowItsStart(string name)
    {
        TestProblem problem = TestProblems.Find(name)!;
        var settings = new Settings { Method = new Bfgs(), Tolerance = 1e-10, Bounds = problem.Bounds };
        int size = problem.DefaultSize;
        double found = Minimizer.Minimize(problem.Create(size), problem.Start(size), settings).Value;
        double nearest = problem.Minima.MinBy(minimum => Math.Abs(minimum - found));
        Assert.That(found, Is.EqualTo(nearest).Within(1e-5 * Math.Abs(nearest) + 1e-13));
    }

    private static double[] NearStart(TestProblem problem, int size)
    {
        var random = new Random(size);
        return [.. problem.Start(size).Select(x => x + 0.02 * (random.NextDouble() - 0.5) * (Math.Abs(x) + 0.1))];
    }

    private static void AssertIsGradient(double[] gradient, ValueFunction function, double[] x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            double step = 1e-6 * (Math.Abs(x[i]) + 0.1);
            double[] above = [.. x];
            double[] below = [.. x];
            above[i] += step;
            below[i] -= step;
            double allowed = 1e-6 * Math.Abs(gradient[i]) + 1e-13 * Math.Abs(function(x)) / step;
            double difference = (function(above) - function(below)) / (2 * step);
            Assert.That(gradient[i], Is.EqualTo(difference).Within(allowed), $"component {i} of {x.Length}");
        }
    }
}
