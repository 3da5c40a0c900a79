using Descent.Numerics;
using Descent.Problems;
using static Descent.Tests.WithoutGradient.Watched;

namespace Descent.Tests.WithoutGradient;

/// <summary>What every method without gradients, and the default, owes to limits, batches and ask-and-tell.</summary>
[TestFixtureSource(nameof(Methods))]
internal sealed class EveryMethodTests(Method method)
{
    private static readonly Method[] Methods =
    [
        new Auto(),
        new Bobyqa(),
        new NelderMead(),
        new Fdsa(),
        new Fdsa { ForwardDifferences = true },
        new Fdsa { StepGain = 0.01, ProbeGain = 0.1 },
        new Spsa { Seed = 1 },
        new Spsa { Seed = 2, Averaging = 3 },
        new Spsa { StepGain = 0.01, ProbeGain = 0.1 },
        new Adaptive { Seed = 3 },
    ];

    private Settings Settings { get; } = new() { Method = method, MaxEvaluations = 500 };

    [Test]
    public void ReturnsTheBestPointAtALimit([Values(1, 2, 7, 30, 61)] int limit)
    {
        Settings settings = Settings with { MaxEvaluations = limit, Maximize = true };
        Result result = Solve(x => -Rosenbrock(x), [0, 0, 0], settings, out List<double[]> asked);
        Assert.That(result.Status, Is.EqualTo(StopReason.EvaluationLimit));
        Assert.That(result.Evaluations, Is.EqualTo(limit));
        Assert.That(result.Value, Is.EqualTo(-asked.Min(Rosenbrock)).And.EqualTo(-Rosenbrock(result.X)));
    }

    [Test]
    public void ShowsEveryIterationAndKeepsToTheirLimit([Values(0, 1, 9)] int limit)
    {
        List<long> shown = [];
        Result result = Minimizer.Minimize(
            x => Rosenbrock(x.ToArray()),
            [0, 0, 0],
            Settings with { MaxIterations = limit },
            progress => shown.Add(progress.Iteration));
        Assert.That(result.Status, Is.EqualTo(StopReason.IterationLimit));
        Assert.That(shown, Is.EqualTo(Enumerable.Range(0, limit + 1)));
    }

    [Test]
    public void AskAndTellGivesTheSameRun([Values(0, 0.1)] double sigma)
    {
        IObjective exact = TestProblems.Find("rosenbrock")!.Create(3);
        var dialogue = new AskTell([0, 0, 0], Settings, exact.Capabilities.KnownTerms);
        Assert.That(() => dialogue.Tell(1), Throws.InvalidOperationException);
        IObjective measured = Noise.Add(exact, sigma);
        Result told = Finish(dialogue, x => measured.Value(x));
        AssertSame(told, Minimizer.Minimize(new ValuesOf(Noise.Add(exact, sigma)), [0, 0, 0], Settings));
        Assert.That(dialogue.Ask, Throws.InvalidOperationException);
    }

    [Test]
    public void AskAndTellEndsTheSameWayWhenUnbounded()
    {
        Result told = Finish(new AskTell([1], Settings), x => -x[0] * x[0]);
        AssertSame(told, Solve(x => -x[0] * x[0], [1], Settings));
        bool hasGains = method is StochasticApproximation { StepGain: not null };
        Assert.That(told.Status, Is.EqualTo(hasGains ? StopReason.EvaluationLimit : StopReason.Unbounded));
    }

    [Test]
    public async Task JobsWorkSideBySideOnTheSameRun()
    {
        int begun = 0;
        int mostAhead = 0;
        var gate = new TaskCompletionSource();
        Result together = await Minimizer.MinimizeAsync(Measure, [0, 0, 0], Settings with { Jobs = 3 });
        AssertSame(together, Solve(Rosenbrock, [0, 0, 0], Settings));
        Assert.That(mostAhead, Is.GreaterThan(2));

        // The second value is held back until the third has begun, which only a batch can bring about.
        async Task<double> Measure(double[] x, CancellationToken cancellation)
        {
            int number = Interlocked.Increment(ref begun);
            if (number == 2)
            {
                await gate.Task.WaitAsync(TimeSpan.FromSeconds(30), cancellation);
                mostAhead = begun;
            }
            else if (number == 3)
            {
                gate.SetResult();
            }

            return Rosenbrock(x);
        }
    }

    [Test]
    public void StepsRoundFailedEvaluations()
    {
        var random = new SeededRandom(seed: 4);
        double Unreliable(double[] x) => x[0] != 0 && random.NextDouble() < 0.1 ? double.NaN : Square(x[0] - 1);
        Result result = Solve(Unreliable, [0], Settings);
        Assert.That(result.Value, Is.LessThan(0.9).And.EqualTo(Square(result.X[0] - 1)));
    }

    private static Result Finish(AskTell dialogue, Func<double[], double> function)
    {
        while (!dialogue.IsFinished)
        {
            dialogue.Tell(function(dialogue.Ask()));
        }

        return dialogue.Result;
    }

    private static void AssertSame(Result actual, Result expected)
    {
        Assert.That(actual.Message, Is.EqualTo(expected.Message));
        Assert.That(actual.X, Is.EqualTo(expected.X));
        Assert.That(actual.Value, Is.EqualTo(expected.Value));
        Assert.That(actual.Weights, Is.EqualTo(expected.Weights));
        Assert.That((actual.Iterations, actual.Evaluations), Is.EqualTo((expected.Iterations, expected.Evaluations)));
    }

    private sealed class ValuesOf(IObjective objective) : IValueObjective
    {
        public Capabilities Capabilities =>
            new() { HasGradient = false, KnownTerms = objective.Capabilities.KnownTerms };

        public double Value(ReadOnlySpan<double> x) => objective.Value(x);
    }
}
