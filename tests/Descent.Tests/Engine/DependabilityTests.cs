using Descent.Problems;
using static Descent.Tests.Engine.Functions;

namespace Descent.Tests.Engine;

[TestFixtureSource(typeof(GradientMethods), nameof(GradientMethods.All))]
internal sealed class DependabilityTests(Method method)
{
    private readonly Settings settings = new() { Method = method };

    private static ValueAndGradientFunction Rosenbrock => TestProblems.Find("rosenbrock")!.Create(2).Evaluate;

    [Test]
    public void StartAtTheMinimumTakesNoIterations()
    {
        Result result = Minimizer.Minimize(Sphere, [0], settings);
        Assert.That((result.Status, result.Iterations, result.X[0]), Is.EqualTo((StopReason.Converged, 0L, 0.0)));
    }

    [Test]
    public void ConvergesAndReportsWhatIsTrueOfItsPoint([Values(1, 5, 70)] int size)
    {
        var recorder = new Recorder(Bowl);
        Result result = Minimizer.Minimize(recorder, new double[size], settings);
        double[] gradient = new double[size];
        using var all = Assert.EnterMultipleScope();
        Assert.That(result.Status, Is.EqualTo(StopReason.Converged));
        Assert.That(result.X, Is.EqualTo(BowlMinimizer(size)).Within(1e-6));
        Assert.That(result.Value, Is.EqualTo(Bowl(result.X, gradient)));
        Assert.That(result.GradientNorm, Is.EqualTo(Math.Sqrt(gradient.Sum(g => g * g))).Within(1e-15));
        Assert.That(result.Evaluations, Is.EqualTo(recorder.Calls.Count));
    }

    [Test]
    public void EveryEvaluationLimitGivesTheBestPoint()
    {
        for (int limit = 1; limit <= 20; limit++)
        {
            var recorder = new Recorder(Rosenbrock);
            Result result = Minimizer.Minimize(recorder, [-1.2, 1], settings with { MaxEvaluations = limit });
            Assert.That((result.Status, recorder.Calls.Count), Is.EqualTo((StopReason.EvaluationLimit, limit)));
            AssertIsBest(result, recorder);
        }
    }

    [Test]
    public void IterationLimitGivesTheBestPoint([Values(0, 1, 4)] int limit)
    {
        var recorder = new Recorder(Rosenbrock);
        List<long> seen = [];
        Settings limited = settings with { MaxIterations = limit };
        Result result = Minimizer.Minimize(recorder, [-1.2, 1], limited, progress => seen.Add(progress.Iteration));
        Assert.That((result.Status, result.Iterations), Is.EqualTo((StopReason.IterationLimit, (long)limit)));
        Assert.That(seen, Is.EqualTo(Enumerable.Range(0, limit + 1)));
        AssertIsBest(result, recorder);
    }

    [Test]
    public void CancellationInsideASearchGivesTheBestPoint()
    {
        using var source = new CancellationTokenSource();
        int calls = 0;
        var recorder = new Recorder((x, gradient) =>
        {
            if (++calls == 6)
            {
                source.Cancel();
            }

            return Rosenbrock(x, gradient);
        });
        Result result = Minimizer.Minimize(recorder, [-1.2, 1], settings, cancellation: source.Token);
        Assert.That((result.Status, calls), Is.EqualTo((StopReason.Cancelled, 6)));
        AssertIsBest(result, recorder);
    }

    [Test]
    public void TimeLimitGivesTheBestPoint()
    {
        var recorder = new Recorder((x, gradient) =>
        {
            Thread.Sleep(2);
            return Rosenbrock(x, gradient);
        });
        Settings limited = settings with { TimeLimit = TimeSpan.FromMilliseconds(5) };
        Result result = Minimizer.Minimize(recorder, [-1.2, 1], limited);
        Assert.That(result.Status, Is.EqualTo(StopReason.TimeLimit));
        AssertIsBest(result, recorder);
    }

    [Test]
    public void WrongSignPointsToTheGradientCheck([Values(0, 1, 2)] int which)
    {
        ValueAndGradientFunction[] functions = [Sphere, Rosenbrock, OneVariable(Math.Cos, x => -Math.Sin(x))];
        double[][] starts = [[3, -4], [-1.2, 1], [2]];
        ValueAndGradientFunction wrong = Transformed(functions[which], 1, 0, gradientFactor: -1);
        Result result = Minimizer.Minimize(wrong, starts[which], settings);
        Assert.That(result.Status, Is.EqualTo(StopReason.GradientMismatch));
        Assert.That(result.Message, Does.Contain("gradient check"));
    }

    [Test]
    public void StartThatIsNotFiniteSaysSo(
        [Values(double.NaN, double.PositiveInfinity, double.NegativeInfinity)] double value)
    {
        Result result = Minimizer.Minimize(OneVariable(_ => value, _ => 0), [1], settings);
        Assert.That((result.Status, result.Value), Is.EqualTo((StopReason.NotFinite, value)));
        Assert.That(result.Message, Does.Contain("at the start"));
    }

    [Test]
    public void StepOutOfTheDomainIsShortened([Values(20, 1e-3, 3000)] double start)
    {
        Result result = Minimizer.Minimize(OneVariable(x => x - Math.Log(x), x => 1 - 1 / x), [start], settings);
        Assert.That(result.Status, Is.EqualTo(StopReason.Converged));
        Assert.That(result.X[0], Is.EqualTo(1).Within(1e-5));
    }

    [Test]
    public void UnboundedFunctionStopsPromptly([Values(1, 2, 3)] int power)
    {
        ValueAndGradientFunction function = OneVariable(x => -Math.Pow(x, power), x => -power * Math.Pow(x, power - 1));
        Result result = Minimizer.Minimize(function, [1], settings);
        Assert.That(result.Status, Is.EqualTo(StopReason.Unbounded));
        Assert.That(result.Evaluations, Is.LessThan(5000));
    }

    [Test]
    public void FunctionUnboundedAlongAValleyStopsPromptly()
    {
        Result result = Minimizer.Minimize(
            (x, gradient) =>
            {
                gradient[0] = 1;
                gradient[1] = 2 * x[1];
                return x[0] + x[1] * x[1];
            },
            [1, 1],
            settings);
        Assert.That(result.Converged, Is.False);
        Assert.That(result.Evaluations, Is.LessThan(100_000));
    }

    [Test]
    public void LargeConstantLeavesTheMinimizer([Values(1e8, -1e12, 1e18)] double constant)
    {
        Result result = Minimizer.Minimize(Transformed(Bowl, 1, constant, 1), new double[4], settings);
        Assert.That(result.Status, Is.EqualTo(StopReason.Converged));
        Assert.That(result.X, Is.EqualTo(BowlMinimizer(4)).Within(1e-6));
    }

    [Test]
    public void ToleranceOutOfReachEndsAtTheBestPoint()
    {
        // No double has the square 2.
        ValueAndGradientFunction function = OneVariable(x => (x * x - 2) * (x * x - 2), x => 4 * x * (x * x - 2));
        Result result = Minimizer.Minimize(function, [3.3], settings with { Tolerance = 1e-30 });
        Assert.That(result.Status, Is.AnyOf(StopReason.PrecisionExhausted, StopReason.Stalled));
        Assert.That(Math.Abs(result.X[0]), Is.EqualTo(Math.Sqrt(2)).Within(1e-14));
    }

    [Test]
    public void MaximisesWithTheObjectivesOwnSign()
    {
        ValueAndGradientFunction dome = Transformed(Bowl, -1, 7, -1);
        Result result = Minimizer.Minimize(dome, new double[3], settings with { Maximize = true });
        Assert.That((result.Converged, Math.Round(result.Value, 9)), Is.EqualTo((true, 7.0)));
    }

    [Test]
    public void ConvergesWithoutAGradient([Values(0, 1e5)] double constant)
    {
        int calls = 0;
        Result result = Minimizer.Minimize(Counted, new double[3], settings);
        Assert.That((result.Status, result.Evaluations), Is.EqualTo((StopReason.Converged, (long)calls)));
        Assert.That(result.X, Is.EqualTo(BowlMinimizer(3)).Within(2e-6));

        double Counted(ReadOnlySpan<double> x)
        {
            calls++;
            return BowlValue(x) + constant;
        }
    }

    [Test]
    public void DifferencesLostInRoundingAreNoConvergence()
    {
        Result result = Minimizer.Minimize(x => BowlValue(x) + 1e20, new double[3], settings);
        Assert.That(result.Status, Is.EqualTo(StopReason.PrecisionExhausted));
    }

    [Test]
    public void SharedSettingsGiveTheResultsOfFreshRuns()
    {
        double[] Solve(int seed) => Minimizer.Minimize(Bowl, [seed, -seed, 0.5], settings).X;
        double[][] alone = [.. Enumerable.Range(0, 16).Select(Solve)];
        Assert.That(Enumerable.Range(0, 16).AsParallel().AsOrdered().Select(Solve).ToArray(), Is.EqualTo(alone));
    }

    [Test]
    public void NothingIsAllocatedPerIteration([Values(10, 100)] int size)
    {
        TestProblem problem = TestProblems.Find("rosenbrock")!;
        long[] allocated = new long[21];
        for (int pass = 0; pass < 2; pass++)
        {
            Minimizer.Minimize(
                problem.Create(size),
                problem.Start(size),
                settings with { MaxIterations = 20 },
                progress => allocated[progress.Iteration] = GC.GetAllocatedBytesForCurrentThread());
        }

        Assert.That(allocated[20], Is.EqualTo(allocated[2]));
    }

    private static void AssertIsBest(Result result, Recorder recorder)
    {
        using var all = Assert.EnterMultipleScope();
        Assert.That(result.Value, Is.EqualTo(recorder.Calls.Min(call => call.Value)));
        Assert.That(result.Value, Is.EqualTo(Rosenbrock(result.X, new double[2])));
    }
}
