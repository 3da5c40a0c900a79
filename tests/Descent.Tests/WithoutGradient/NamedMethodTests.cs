using Descent.Methods.DerivativeFree;
using Descent.Numerics;
using static Descent.Tests.WithoutGradient.Watched;

namespace Descent.Tests.WithoutGradient;

internal sealed class NamedMethodTests
{
    private static readonly Method[] Both = [new Bobyqa(), new NelderMead()];
    private static readonly Method[] WithFirstStep = [new Bobyqa { FirstStep = 4 }, new NelderMead { FirstStep = 4 }];

    [TestCaseSource(nameof(WithFirstStep))]
    public void TheFirstStepIsTakenAlongEachVariable(Method method)
    {
        Solve(Rosenbrock, [1, 2], new Settings { Method = method, MaxEvaluations = 3 }, out List<double[]> asked);
        Assert.That(asked, Is.EqualTo((double[][])[[1, 2], [5, 2], [1, 6]]));
    }

    [TestCaseSource(nameof(Both))]
    public void AStallInNoiseIsNamedAndIsNoSuccess(Method method)
    {
        var random = new SeededRandom(seed: 1);
        var settings = new Settings { Method = method };
        Result result = Solve(x => Rosenbrock(x) + 0.1 * random.NextNormal(), [-1.2, 1], settings);
        Assert.That(result.Status, Is.EqualTo(StopReason.Stalled));
        Assert.That(result.Message, Does.Contain("The values are noisy"));
    }

    // McKinnon (1998) showed that the simplex method can collapse on this convex function at the origin, on a slope.
    [Test]
    public void TheSimplexDoesNotStayAtMcKinnonsPoint()
    {
        var settings = new Settings { Method = new NelderMead() };
        Result result = Solve(x => (x[0] <= 0 ? 360 : 6) * Square(x[0]) + x[1] + Square(x[1]), [0, 0], settings);
        Assert.That(result.Value, Is.EqualTo(-0.25).Within(1e-12));
        Assert.That(result.Converged, result.Message);
    }

    [Test]
    public void ModelsSolveASeparableQuadraticSoonAfterTheirFirstSamples([Values(2, 10, 50)] int size)
    {
        var settings = new Settings { Method = new Bobyqa(), MaxEvaluations = 2 * size + 10 };
        Result result = Solve(x => x.Select((v, i) => (i + 1) * Square(v - 2)).Sum(), new double[size], settings);
        Assert.That(result.Value, Is.LessThan(1e-12));
    }

    [Test]
    public void AnUpdatedSystemStillInterpolates()
    {
        var random = new SeededRandom(seed: 1);
        double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextNormal())];
        var system = new InterpolationSystem(dimension: 4, mostPoints: 12);
        Assert.That(system.TryReset([.. Enumerable.Range(0, 11).Select(_ => Draw(4))]));
        for (int exchange = 0; exchange < 20; exchange++)
        {
            Assert.That(system.TryAdd(Draw(4)));
            system.Remove(random.Next(12));
        }

        double[] values = Draw(11);
        var interpolant = new Quadratic(4);
        system.AddInterpolant(values, interpolant);
        Assert.That(system.Points.Select(interpolant.Value), Is.EqualTo(values).Within(1e-8));
    }
}
