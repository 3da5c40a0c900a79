using Descent.Numerics;
using static System.Math;
using static Descent.Tests.WithoutGradient.Watched;

namespace Descent.Tests.WithoutGradient;

/// <summary>What the default finds out about the values, and what it makes of that with no limit given.</summary>
internal sealed class DefaultTests
{
    private static readonly Settings NoLimit = new();

    [Test]
    public void UnderNoiseItEndsByItselfWithinTheNoise([Values(1, 2, 6)] int size, [Values(1e-6, 0.01, 1)] double sigma)
    {
        for (int seed = 0; seed < 5; seed++)
        {
            var random = new SeededRandom(seed);
            Result result = Solve(x => Bowl(x) + sigma * random.NextNormal(), new double[size], NoLimit);
            Assert.That(result.Converged, $"seed {seed}: {result.Message}");
            Assert.That(Bowl(result.X), Is.LessThan(sigma), $"seed {seed}");
            Assert.That(result.Message, Does.Contain("within the noise").And.Contain("The values are noisy"));
            Assert.That(result.Evaluations, Is.LessThan(1500 * (size + 1)));
        }
    }

    [Test]
    public void NoiseDoesNotHideAnyScaleOrBound([Values(1e-9, 1e9)] double length, [Values(1e-9, 1e9)] double height)
    {
        var random = new SeededRandom(seed: 1);
        double Measure(double[] x) => height * (Bowl([x[0] / length, x[1]]) + 0.01 * random.NextNormal());
        Result result = Solve(Measure, [0, 0], NoLimit with { Bounds = new([-1e15, -2], [1e15, 2]) });
        Assert.That(result.X, Is.EqualTo([3 * length, 2]).Within(3).Percent);
        Assert.That(result.Converged, result.Message);
    }

    [Test]
    public void NoiseThatVanishesWithFCostsNoAccuracy()
    {
        var random = new SeededRandom(seed: 1);
        Result result = Solve(x => Rosenbrock(x) * (1 + 0.01 * random.NextNormal()), [-1.2, 1], NoLimit);
        Assert.That(result.X, Has.All.EqualTo(1).Within(1e-6));
        Assert.That(result.Converged, result.Message);
    }

    [Test]
    public void ANoisyPlateauIsNoMinimum()
    {
        var random = new SeededRandom(seed: 1);
        Result fading = Solve(x => Square(x[0] - 1) + Exp(-x[1]) + 0.01 * random.NextNormal(), [0, 0], NoLimit);
        Assert.That(fading.Status, Is.EqualTo(StopReason.Stalled));
        Assert.That(fading.Message, Does.Contain("plateau").And.Contain("variable 2"));
        Assert.That(Solve(_ => random.NextNormal(), [0, 0], NoLimit).Status, Is.EqualTo(StopReason.Stalled));
    }

    [Test]
    public void UnderNoiseAToleranceCannotBeMet()
    {
        var random = new SeededRandom(seed: 1);
        Result result = Solve(x => Bowl(x) + 0.01 * random.NextNormal(), [0, 0], NoLimit with { Tolerance = 1e-6 });
        Assert.That(result.Status, Is.EqualTo(StopReason.PrecisionExhausted));
        Assert.That(Bowl(result.X), Is.LessThan(0.01));
    }

    [Test]
    public void NoiseIsNamedAtALimitToo()
    {
        var random = new SeededRandom(seed: 1);
        Result result = Solve(x => Bowl(x) + 0.01 * random.NextNormal(), [0, 0], NoLimit with { MaxEvaluations = 100 });
        Assert.That(result.Message, Does.StartWith("The limit of 100").And.Contain("The values are noisy"));
    }

    [Test]
    public void RoundingIsNamedWithItsStep()
    {
        Result result = Solve(x => Round(Rosenbrock(x), 4), [-1.2, 1], NoLimit);
        Assert.That(result.Value, Is.Zero);
        Assert.That(result.Message, Does.EndWith("The values are rounded, to steps of about 0.0001."));
    }

    [Test]
    public void RoundingThatHidesEverythingIsNoSuccess() =>
        Assert.That(Solve(x => 1e20 + Bowl(x), [0, 0], NoLimit).Status, Is.EqualTo(StopReason.PrecisionExhausted));

    [Test]
    public void NoiseThatRepeatsIsNamed()
    {
        static double Error(double[] x) => new SeededRandom(x.Sum().GetHashCode()).NextNormal();
        Result result = Solve(x => Bowl(x) + 1e-4 * Error(x), [0, 0], NoLimit);
        Assert.That(Bowl(result.X), Is.LessThan(1e-3));
        Assert.That(result.Message, Does.Contain("The values repeat, but are noisy"));
        Assert.That(result.Converged);
    }

    [Test]
    public void RipplesAreNamedAndSteppedOver()
    {
        Result result = Solve(x => Bowl(x) + 0.01 * Sin(200 * x[0]) * Sin(170 * x[1]), [1, 1], NoLimit);
        Assert.That(result.Value, Is.LessThan(-0.009));
        Assert.That(result.Message, Does.Contain("The values have ripples"));
    }

    [Test]
    public void CleanValuesAreNotCalledNoisy()
    {
        static double Huber(double error) => Abs(error) < 0.3 ? error * error / 2 : 0.3 * (Abs(error) - 0.15);
        Func<double[], double>[] functions =
        [
            Rosenbrock,
            x => Abs(1 - x[0]) + 10 * Abs(x[1] - x[0] * x[0]),
            x => Enumerable.Range(0, 20).Sum(t => Huber(x[0] * t / 20 + x[1] - Sin(t))),
            x => x.Sum(value => value * value - 10 * Cos(Tau * value)),
            x => Pow(x[0] - x[1], 4) + Square(x[0] + x[1]),
        ];
        string[] messages = [.. functions.Select(function => Solve(function, [-1.2, 1], NoLimit).Message)];
        Assert.That(messages, Has.All.StartWith("A local minimum").And.None.Contain("The values"));
    }

    [Test]
    public void ManyVariablesAreSolvedFromDifferences()
    {
        Result smooth = Solve(Bowl, new double[100], NoLimit);
        Assert.That(smooth.X, Has.All.EqualTo(3).Within(1e-6));
        Assert.That(smooth.Converged, smooth.Message);

        Result kinked = Solve(x => x.Sum(value => Abs(value - 3) + Abs(value - x[0])), new double[25], NoLimit);
        Assert.That(kinked.X, Has.All.EqualTo(3).Within(1e-5));
        Assert.That(kinked.Converged, kinked.Message);
    }

    [Test]
    public void ManyNoisyVariablesEndWithinTheNoise([Values(25, 110)] int size)
    {
        var random = new SeededRandom(seed: 1);
        Result result = Minimizer.Minimize(x => Bowl(x.ToArray()) + 0.01 * random.NextNormal(), new double[size]);
        Assert.That(Bowl(result.X), Is.LessThan(0.02));
        Assert.That(result.Converged, result.Message);
    }

    [Test]
    public void ALimitDuringASecondOpinionKeepsTheVerdict()
    {
        static double Valley(double[] x) => 1 + 100 * Rosenbrock(x);
        Result whole = Solve(Valley, [-12, 10], NoLimit, out List<double[]> asked);
        int restart = asked.FindLastIndex(x => x is [-12, 10]);
        Assert.That(restart, Is.Positive, "a second descent sets out from the start");
        Result cut = Solve(Valley, [-12, 10], NoLimit with { MaxEvaluations = restart + 10 });
        Assert.That(cut.Converged, cut.Message);
        Assert.That(cut.X, Is.EqualTo(whole.X).Within(1e-5));
    }

    private static double Bowl(double[] x) => x.Select((value, i) => (1 + i % 5) * Square(value - 3)).Sum();
}
