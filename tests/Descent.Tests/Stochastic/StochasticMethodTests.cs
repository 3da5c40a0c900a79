using Descent.Numerics;
using Descent.Problems;
using static Descent.Tests.WithoutGradient.Watched;

namespace Descent.Tests.Stochastic;

[TestFixture("fdsa")]
[TestFixture("forward")]
[TestFixture("spsa")]
[TestFixture("averaged")]
[TestFixture("adaptive")]
internal sealed class StochasticMethodTests(string name)
{
    private Settings Settings { get; } = new()
    {
        Method = name switch
        {
            "fdsa" => new Fdsa(),
            "forward" => new Fdsa { ForwardDifferences = true },
            "spsa" => new Spsa { Seed = 1 },
            "averaged" => new Spsa { Seed = 2, Averaging = 3 },
            _ => new Adaptive { Seed = 3 },
        },
    };

    [Test]
    public void CalibratesToAnyScale(
        [Values(1e-6, 1, 1e6)] double length,
        [Values(1e-6, 1, 1e8)] double height,
        [Values(0, 0.01)] double noise)
    {
        var random = new SeededRandom(1);
        Result result = Solve(
            x => height * (Bowl(x[0] / length, x[1] / length, x[2] / length) + noise * random.NextNormal()),
            [0, 0, 0],
            Settings with { MaxEvaluations = 3000, Tolerance = 1e-6 * height / length });
        Assert.That(result.X.Select(x => x / length), Is.EqualTo([3.0, -2, 1]).Within(noise > 0 ? 0.05 : 1e-5));
        Assert.That(result.Converged, Is.EqualTo(noise == 0), result.Message);
    }

    [TestCase("rosenbrock-2d", 2)]
    [TestCase("rosenbrock", 10)]
    [TestCase("beale", 2)]
    [TestCase("quadratic", 2)]
    [TestCase("wood", 4)]
    [TestCase("helical-valley", 3)]
    [TestCase("brown-badly-scaled", 2)]
    [TestCase("extended-powell", 8)]
    [TestCase("zakharov", 10)]
    [TestCase("broyden-banded", 50)]
    public void SolvesStandardProblemsAndClaimsNoMore(string problemName, int size)
    {
        TestProblem problem = TestProblems.Find(problemName)!;
        IObjective objective = problem.Create(size);
        Result result = Minimizer.Minimize(objective, problem.Start(size), Settings);
        double[] gradient = new double[size];
        Assert.That(result.Value, Is.EqualTo(objective.Evaluate(result.X, gradient)));
        Assert.That(result.Value, Is.LessThan(problem.Minima[0] + 1e-5), result.Message);
        Assert.That(!result.Converged || Vectors.Norm(gradient) < 1.1e-6, result.Message);
    }

    [Test]
    public void GetsBelowTheNoise([Values(2, 10, 40)] int size, [Values(0.01, 1)] double sigma)
    {
        IObjective exact = TestProblems.Find("linear-full-rank")!.Create(size);
        Settings settings = Settings with { MaxEvaluations = 1000 * size };
        Result result = Minimizer.Minimize(Noise.Add(exact, sigma, size), new double[size], settings);
        Assert.That(exact.Value(result.X) - size, Is.LessThan(sigma));
        Assert.That(result.Status, Is.EqualTo(StopReason.EvaluationLimit));
    }

    [Test]
    public void StaysInsideTheBounds([Values(-9, 0.5, 9)] double start, [Values(0, 0.001)] double noise)
    {
        var random = new SeededRandom(2);
        var bounds = new Bounds([-1, double.NegativeInfinity, 2, 0], [1, 5, 2, 4]);
        Result result = Solve(
            x => Bowl(x[0], x[1], x[2]) + Math.Cosh(x[3] - 1) + noise * random.NextDouble(),
            [start, start, start, start],
            Settings with { Bounds = bounds, MaxEvaluations = 4000 });
        Assert.That(result.X, Is.EqualTo([1, -1.8, 2, 1]).Within(noise > 0 ? 0.03 : 1e-5));
        Assert.That(result.Converged, Is.EqualTo(noise == 0), result.Message);
    }

    [Test]
    public void SurvivesARegionOfNaN([Values(1e-7, 20, 1e4)] double start)
    {
        Result result = Solve(x => x.Sum(value => value - Math.Log(value)), [start, 3], Settings);
        Assert.That(result.X, Has.All.EqualTo(1).Within(1e-4));
    }

    [Test]
    public void IgnoresALargeConstant()
    {
        Result result = Solve(x => 1e9 + Bowl(x[0], x[1], x[2]), [0, 0, 0], Settings);
        Assert.That(result.X, Is.EqualTo([3.0, -2, 1]).Within(2e-3));
    }

    [Test]
    public void AllowsForValuesWithFewDigits()
    {
        Result cancelling = Solve(x => 1 - Math.Cos(x[0]), [1], Settings);
        Assert.That(cancelling.Converged, cancelling.Message);
        Assert.That(cancelling.X[0], Is.Zero.Within(1e-6));
        Result single = Solve(x => (float)Bowl(x[0], x[1], x[2]), [0, 0, 0], Settings);
        Assert.That(single.X, Is.EqualTo([3.0, -2, 1]).Within(1e-3));
    }

    [Test]
    public void LeavesAnUnusedVariableAlone() =>
        Assert.That(Solve(x => Math.Cosh(x[0] - 2), [1, 1], Settings).X, Is.EqualTo([2.0, 1]).Within(1e-5));

    [Test]
    public void LeavesAStartThatIsNoMinimum()
    {
        Assert.That(Solve(x => Math.Cos(x[0]), [0], Settings).Value, Is.EqualTo(-1).Within(1e-9));
        Result saddle = Solve(x => x[0] * x[1] + Math.Pow(x[0], 4) + Math.Pow(x[1], 4), [0, 0], Settings);
        Assert.That(saddle.Value, Is.EqualTo(-0.125).Within(1e-9));
        Result inflection = Solve(x => Math.Pow(x[0], 3) + Math.Pow(x[0], 4), [0], Settings);
        Assert.That(inflection.X[0], Is.EqualTo(-0.75).Within(1e-5));
        Assert.That(Solve(x => 1e-12 * Math.Pow(x[0] - 3, 2), [1], Settings).X[0], Is.EqualTo(3).Within(1e-3));
    }

    [Test]
    public void NamesEachWayToEnd()
    {
        Result atMinimum = Solve(x => x[0] * x[0], [0], Settings);
        Assert.That((atMinimum.Status, atMinimum.Iterations), Is.EqualTo((StopReason.Converged, 0L)));
        Assert.That(Solve(_ => double.NaN, [0], Settings).Status, Is.EqualTo(StopReason.NotFinite));
        Assert.That(Solve(x => x[0] + x[1], [0, 0], Settings).Status, Is.EqualTo(StopReason.Unbounded));
    }

    private static double Bowl(double x, double y, double z) =>
        (x - 3) * (x - 3) + 5 * (y + 2) * (y + 2) + (x - 3) * (y + 2) + double.Hypot(1, 2 * (z - 1));
}
