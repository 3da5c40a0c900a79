using Descent.Problems;

namespace Descent.Tests.Intervals;

[TestFixture(typeof(Dichotomous))]
[TestFixture(typeof(GoldenSection))]
[TestFixture(typeof(Fibonacci))]
[TestFixture(typeof(Bisection))]
[TestFixture(typeof(Brent))]
internal sealed class IntervalMethodTests<TMethod>
    where TMethod : IntervalMethod, new()
{
    [Test]
    public void KeepsTheMinimiserOfRandomFunctions()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 300; trial++)
        {
            double scale = Math.Pow(10, random.Next(-6, 7));
            double lower = scale * (random.NextDouble() - 0.7);
            double upper = lower + scale;
            double centre = lower + scale * (1.4 * random.NextDouble() - 0.2);
            double width = scale * Math.Pow(10, -0.1 - 6 * random.NextDouble());
            double power = 1 + trial % 4;
            Result result = Solve(
                x => Math.Pow(Math.Abs(x - centre) / scale, power), x => Math.Sign(x - centre), lower, upper, width);
            AssertFound(result, Math.Clamp(centre, lower, upper), width);
        }
    }

    [TestCase(-1, 3)]
    [TestCase(1, 3)]
    [TestCase(-2, 1)]
    [TestCase(1, 1)]
    [TestCase(0.9999, 1.0002)]
    public void FindsAMinimumInTheMiddleOrAtAnEnd(double lower, double upper) =>
        AssertFound(Solve(x => (x - 1) * (x - 1), x => 2 * (x - 1), lower, upper, 1e-3), 1, 1e-3);

    [Test]
    public void IsNotStoppedByAnInflection() =>
        AssertFound(Solve(x => x * x * x, x => 3 * x * x, -1, 1, 1e-3), -1, 1e-3);

    [Test]
    public void FindsTheDomainOfAFunctionThatIsMostlyNaN([Values(-1, 1)] int side)
    {
        double lower = side < 0 ? -2 : -30;
        Result result = Solve(x => side * x - Math.Log(side * x), x => side - 1 / x, lower, lower + 32, 1e-4);
        AssertFound(result, side, 1e-4);
    }

    [Test]
    public void SaysSoIfEveryValueIsNaN() =>
        Assert.That(Solve(_ => double.NaN, _ => double.NaN, 0, 1, 1e-3).Status, Is.EqualTo(StopReason.NotFinite));

    [Test]
    public void NeverClaimsAWidthThatRoundingHides([Values(1e-7, 1e-9, 1e-13, 1e-20, 0)] double width)
    {
        Result cancelling = Solve(x => x * x - 2.6 * x + 1.69, x => 2 * x - 2.6, -1, 3, width);
        Result raised = Solve(x => 5 + (x - 1.3) * (x - 1.3), x => 2 * (x - 1.3), -1, 3, width);
        foreach (Result result in new[] { cancelling, raised })
        {
            Interval interval = result.Interval!.Value;
            AssertHolds(interval, 1.3);
            Assert.That(interval.Width, Is.LessThan(1e-6));
            StopReason expected = interval.Width <= width ? StopReason.Converged : StopReason.PrecisionExhausted;
            Assert.That(result.Status, Is.EqualTo(expected));
        }
    }

    [Test]
    public void MeetsTheWidthWithItsOwnEpsilon([Range(1, 3)] int function, [Values(1, 0.5, 0.01, null)] double? width)
    {
        double[] minimisers = [1.149910246985, -0.401404966941, 0.520086208433];
        IObjective objective = TestProblems.Find($"interval-f{function}")!.Create(1);
        Result result = IntervalSearch.Minimize(objective, -1, 3, new() { Method = new TMethod(), Tolerance = width });
        AssertFound(result, minimisers[function - 1], width ?? 1e-6);
    }

    [Test]
    public void MaximisesAPlainFunction()
    {
        Result result = IntervalSearch.Minimize(Math.Sin, 0, 3, new() { Method = new TMethod(), Maximize = true });
        AssertFound(result, Math.PI / 2, 1e-6);
        Assert.That(result.Value, Is.EqualTo(1).Within(1e-12));
    }

    [Test]
    public void ReturnsTheLowestPointEvaluatedAtALimit([Values(1, 2, 3, 4, 5)] int limit)
    {
        List<double> values = [];
        var settings = new Settings { Method = new TMethod(), MaxEvaluations = limit };
        Result result = IntervalSearch.Minimize(Cosine, 0, 5, settings);
        Assert.That(result.Status, Is.EqualTo(StopReason.EvaluationLimit));
        Assert.That(result.Evaluations, Is.EqualTo(limit));
        Assert.That(result.Value, Is.EqualTo(Math.Cos(result.X[0])).And.EqualTo(values.Min()));
        AssertHolds(result.Interval!.Value, Math.PI);

        double Cosine(double x)
        {
            values.Add(Math.Cos(x));
            return values[^1];
        }
    }

    [Test]
    public void RefusesWhatIsNotAnInterval()
    {
        var settings = new Settings { Method = new TMethod(), Bounds = new(0, 1) };
        Assert.That(
            () => IntervalSearch.Minimize(Math.Cos, 0, double.PositiveInfinity, settings),
            Throws.ArgumentException.With.Message.Contains("finite"));
        Assert.That(
            () => Minimizer.Minimize(x => x[0], [0, 0], settings),
            Throws.ArgumentException.With.Message.Contains("one variable"));
    }

    private static Result Solve(
        Func<double, double> function, Func<double, double> slope, double lower, double upper, double width)
    {
        var seen = new List<double>();
        var settings = new Settings { Method = new TMethod(), Bounds = new(lower, upper), Tolerance = width };
        Result result = Minimizer.Minimize(Evaluate, [0], settings);
        Assert.That(seen, Has.Count.EqualTo(result.Evaluations).And.All.InRange(lower, upper));
        Assert.That(result.Value, Is.EqualTo(function(result.X[0])));
        return result;

        double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
        {
            seen.Add(x[0]);
            gradient[0] = slope(x[0]);
            return function(x[0]);
        }
    }

    private static void AssertHolds(Interval interval, params double[] points) =>
        Assert.That(points, Has.All.InRange(interval.Lower, interval.Upper));

    private static void AssertFound(Result result, double minimiser, double width)
    {
        Interval interval = result.Interval!.Value;
        Assert.That(result.Converged, result.Message);
        Assert.That(interval.Width, Is.LessThanOrEqualTo(width));
        AssertHolds(interval, minimiser, result.X[0]);
    }
}

internal sealed class IntervalSettingsTests
{
    [Test]
    public void AWidthOfTwoEpsilonIsRefused()
    {
        Method[] methods = [new Dichotomous { Epsilon = 0.005 }, new Fibonacci { Epsilon = 0.005 }];
        foreach (Method method in methods)
        {
            Assert.That(
                () => IntervalSearch.Minimize(Math.Cos, 0, 5, new() { Method = method, Tolerance = 0.01 }),
                Throws.ArgumentException.With.Message.Contains("twice epsilon"));
        }
    }

    [Test]
    public void TheDefaultNeedsHalfTheEvaluationsOfGoldenSection([Range(1, 3)] int function)
    {
        IObjective objective = TestProblems.Find($"interval-f{function}")!.Create(1);
        long golden = IntervalSearch.Minimize(objective, -1, 3, new() { Method = new GoldenSection() }).Evaluations;
        Assert.That(IntervalSearch.Minimize(objective, -1, 3).Evaluations, Is.LessThan(golden / 2));
    }
}
