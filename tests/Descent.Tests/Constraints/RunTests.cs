using Descent.Numerics;

namespace Descent.Tests.Constraints;

/// <summary>What a caller is promised of any run with constraints.</summary>
[TestFixture(typeof(Sqp))]
[TestFixture(typeof(AugmentedLagrangian))]
[TestFixture(typeof(Bfgs))]
internal sealed class RunTests<TMethod>
    where TMethod : Method, new()
{
    private const string Banana = "100*(y-x^2)^2+(1-x)^2 | x^2+y^2 <= 1 | -0.5,0.5";

    [Test]
    public void FindsPlantedSolutionsWithoutCrossingABound([Range(1, 30)] int seed)
    {
        var planted = new PlantedProblem(seed);
        var settings = new Settings
        {
            Method = new TMethod(),
            Bounds = planted.Bounds,
            Constraints = planted.Constraints,
        };

        Result result = Minimizer.Minimize(Guarded, planted.Start, settings);

        Assert.That(result.Converged, result.Message);
        Assert.That(result.X, Is.EqualTo(planted.Solution).Within(1e-4));

        double Guarded(ReadOnlySpan<double> x, Span<double> gradient)
        {
            Assert.That(x.ToArray().Where((value, j) => value < planted.Bounds.Lower(j)), Is.Empty);
            return planted.Objective(x, gradient);
        }
    }

    // The best values are b²/2 and -b²/2 for a right side b = 2, and the middle of the chain is held at 2.
    [TestCase("x^2+y^2 | x+y >= 2", false, 2)]
    [TestCase("x^2+y^2 | x+y = 2", false, 2)]
    [TestCase("x^2+y^2 | -x-y <= -2", false, -2)]
    [TestCase("x^2+y^2 | 2 <= x+y <= 7", false, 2)]
    [TestCase("-x^2-y^2 | x+y >= 2", true, -2)]
    public void MultiplierIsTheShadowPrice(string problem, bool maximize, double price)
    {
        var typed = new Typed($"{problem}; x <= 10 | 5,-1");
        Result result = typed.Solve(typed.Settings with { Method = new TMethod(), Maximize = maximize });
        Assert.That(result.Value, Is.EqualTo(maximize ? -2 : 2).Within(1e-9));
        Assert.That(result.Constraints.Select(row => row.Multiplier), Is.EqualTo(new[] { price, 0 }).Within(1e-5));
        Assert.That(result.Constraints.Where(row => row.IsActive), Is.EqualTo(result.Constraints.Take(1)));
        Assert.That(result.Constraints[1].Value, Is.EqualTo(-9).Within(1e-5));
    }

    [Test]
    public void AtALimitTheAnswerIsTheBestFeasiblePoint([Values(1, 2, 5, 12, 20)] int limit)
    {
        var typed = new Typed(Banana);
        IObjective objective = typed.CreateObjective();
        double best = double.PositiveInfinity;

        Result result = Minimizer.Minimize(
            Recorded,
            typed.Start,
            typed.Settings with { Method = new TMethod(), MaxEvaluations = limit });

        Assert.That((result.Status, result.Evaluations), Is.EqualTo((StopReason.EvaluationLimit, limit)));
        Assert.That(result.IsFeasible && result.Violation < 1e-9);
        Assert.That(result.Value, Is.EqualTo(best).Within(1e-8));

        double Recorded(ReadOnlySpan<double> x, Span<double> gradient)
        {
            double value = objective.Evaluate(x, gradient);
            best = Vectors.Dot(x, x) <= 1 + 1e-10 ? Math.Min(best, value) : best;
            return value;
        }
    }

    [Test]
    public void CancellationBeforeAFeasiblePointSaysSo()
    {
        var typed = new Typed("x+y | x^2+y^2 = 1 | 3,4");
        using var source = new CancellationTokenSource();
        Settings settings = typed.Settings with { Method = new TMethod() };

        Result result =
            Minimizer.Minimize(typed.CreateObjective(), typed.Start, settings, _ => source.Cancel(), source.Token);

        Assert.That(result.Status, Is.EqualTo(StopReason.Cancelled));
        Assert.That((result.IsFeasible, result.Violation), Is.EqualTo((false, 24)));
        Assert.That(result.Message, Does.Contain("No feasible point"));
    }

    [Test]
    public void ObserverSeesTheObjectiveAndTheViolation()
    {
        var typed = new Typed("x+2*y | x^2+y^2 <= 1 | 3,4");
        Settings settings = typed.Settings with { Method = new TMethod(), Maximize = true };
        List<long> iterations = [];

        Result result = Minimizer.Minimize(typed.CreateObjective(), typed.Start, settings, progress =>
        {
            iterations.Add(progress.Iteration);
            double excess = Math.Max(Vectors.Dot(progress.X, progress.X) - 1, 0);
            Assert.That(progress.Violation, Is.EqualTo(excess).Within(1e-12));
            Assert.That(progress.Value, Is.EqualTo(progress.X[0] + 2 * progress.X[1]).Within(1e-12));
        });

        Typed.AssertMinimum(result, Math.Sqrt(5));
        Assert.That(iterations, Is.EqualTo(Enumerable.Range(0, (int)result.Iterations + 1)));
    }

    [TestCase(1e-7, StopReason.Converged)]
    [TestCase(1e-30, StopReason.PrecisionExhausted)]
    public void GivenToleranceBoundsTheGradientOfTheLagrangian(double tolerance, StopReason status)
    {
        var typed = new Typed(Banana);
        Result result = typed.Solve(typed.Settings with { Method = new TMethod(), Tolerance = tolerance });
        Assert.That(result.Status, Is.EqualTo(status), result.Message);
        Assert.That(result.GradientNorm <= tolerance, Is.EqualTo(result.Converged));
        Assert.That(result.Value, Is.EqualTo(0.0456748087).Within(1e-9));
    }

    [Test]
    public async Task JobsDoNotChangeTheResult()
    {
        var typed = new Typed(Banana);
        IObjective objective = typed.CreateObjective();

        Result[] results = [await Solve(jobs: 1), await Solve(jobs: 4)];

        Typed.AssertMinimum(results[0], 0.0456748087);
        Assert.That(results[1].X, Is.EqualTo(results[0].X));

        Task<Result> Solve(int jobs) => Minimizer.MinimizeAsync(
            (x, _) => Task.FromResult(objective.Value(x)),
            typed.Start,
            typed.Settings with { Method = new TMethod(), Jobs = jobs });
    }
}
