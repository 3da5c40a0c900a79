using Descent.Formulas;
using Descent.Problems;
using Descent.Problems.Mgh;

namespace Descent.Tests.Fits;

/// <summary>What a caller gets who names no method.</summary>
internal sealed class DefaultMethodTests
{
    private const string Rosenbrock = "(1-x)^2 + 100*(y-x^2)^2";

    private static IEnumerable<string> MghNames => MghProblems.All.Select(problem => problem.Name);

    // The minima are those of Moré, Garbow and Hillstrom, except for the trigonometric problem's local minimum, which
    // their paper does not list.
    [TestCaseSource(nameof(MghNames))]
    public void ConvergesToAKnownMinimum(string name)
    {
        Result result = SolveToAKnownMinimum(name, tolerance: null);
        Assert.That(result.Status, Is.EqualTo(StopReason.Converged), result.Message);
    }

    [TestCaseSource(nameof(MghNames))]
    public void AToleranceOfZeroStillEndsAtAKnownMinimum(string name)
    {
        Result result = SolveToAKnownMinimum(name, tolerance: 0);
        Assert.That(result.Status, Is.AnyOf(StopReason.Converged, StopReason.PrecisionExhausted), result.Message);
    }

    [TestCase("x^2", 0, 0, 3)]
    [TestCase("x^2 + 1", 3, 0, 60)]
    [TestCase("(x - 1000)^2", -5, 1000, 60)]
    [TestCase("x - log(x)", 20, 1, 60)]
    [TestCase("1e-30*(x - 2)^2", 1, 2, 60)]
    [TestCase("(x^2 - 1)^2 - 1", 1e-9, 1, 400)]
    [TestCase("(exp(x) - e)^2 + 1e12", 3, 1, 400)]
    [TestCase("sqrt((x - 1)^2 + (x - 3)^2)", 50, 2, 200)]
    public void AnEasyProblemIsSolvedCheaply(string text, double start, double minimiser, int mostEvaluations)
    {
        Result result = Solve(text, [start]);
        Assert.That(result.Status, Is.EqualTo(StopReason.Converged));
        Assert.That(result.X[0], Is.EqualTo(minimiser).Within(1e-6));
        Assert.That(result.Evaluations, Is.AtMost(mostEvaluations));
    }

    [TestCase("x")]
    [TestCase("-x^2")]
    [TestCase("x^3")]
    [TestCase("-log(x)")]
    public void AnEndlessFallIsNoSuccess(string text) =>
        Assert.That(Solve(text, [1]).Status, Is.EqualTo(StopReason.Unbounded));

    [Test]
    public void ASaddleIsLeft() =>
        Assert.That(Solve("x^2 - y^2 + y^4", [1, 0]).Value, Is.EqualTo(-0.25).Within(1e-12));

    [Test]
    public void AMaximumOfNegatedSquaresIsFound()
    {
        Result result = Solve($"5 - ({Rosenbrock})", [-1.2, 1], new Settings { Maximize = true });
        Assert.That(result.X, Is.EqualTo([1.0, 1.0]).Within(1e-7));
    }

    [Test]
    public void ALooseToleranceSavesEvaluationsAndStillGivesTheMinimum()
    {
        const string Text = "sum(i=1..n, i*(x[i] - 1)^2 + (x[i] - 1)^4)";
        Result loose = Solve(Text, new double[40], new Settings { Tolerance = 1e-2 });
        using var all = Assert.EnterMultipleScope();
        Assert.That(loose.Converged, Is.True);
        Assert.That(loose.X, Is.All.EqualTo(1).Within(1e-4));
        Assert.That(loose.Evaluations, Is.LessThan(Solve(Text, new double[40]).Evaluations));
    }

    [Test]
    public void AWrongGradientIsSuspected()
    {
        Result result = Minimizer.Minimize(Wrong, [3, 4]);
        Assert.That(result.Status, Is.EqualTo(StopReason.GradientMismatch));

        static double Wrong(ReadOnlySpan<double> x, Span<double> gradient)
        {
            gradient[0] = -2 * x[0];
            gradient[1] = -2 * x[1];
            return x[0] * x[0] + x[1] * x[1];
        }
    }

    [Test]
    public void EveryEvaluationLimitGivesTheBestPointInsideTheBounds()
    {
        IObjective formula = Formula.Parse("1e6*(x - 2)^2 + (y - x)^4 + (z - y)^2").Create(3);
        var bounds = new Bounds([0, -5, 0.5], [1, 5, 0.5]);
        Result result;
        long limit = 0;
        do
        {
            limit++;
            List<double> values = [];
            result = Minimizer.Minimize(Watched, [0.3, 4, 0], new Settings { Bounds = bounds, MaxEvaluations = limit });
            Assert.That(result.Evaluations, Is.EqualTo(values.Count));
            Assert.That(result.Value, Is.EqualTo(formula.Value(result.X)));
            Assert.That(result.Value, Is.EqualTo(values.Min()).Within(result.Converged ? 1e-9 : 0));

            double Watched(ReadOnlySpan<double> x, Span<double> gradient)
            {
                Assert.That(x is [>= 0 and <= 1, >= -5 and <= 5, 0.5]);
                values.Add(formula.Evaluate(x, gradient));
                return values[^1];
            }
        }
        while (result.Status == StopReason.EvaluationLimit);
        Assert.That(result.Status, Is.EqualTo(StopReason.Converged));
    }

    [Test]
    public void IterationsAllocateNothing()
    {
        Fit fit = KnownFits.All.Single(known => known.Name == "MGH10");
        IObjective objective = fit.Write(seed: 1).Create(3);
        long[] bytes = new long[61];
        Minimizer.Minimize(
            objective,
            fit.Starts[0],
            new Settings { MaxIterations = 60 },
            progress => bytes[progress.Iteration] = GC.GetAllocatedBytesForCurrentThread());
        Assert.That(bytes[60], Is.EqualTo(bytes[1]));
    }

    private static Result Solve(string text, double[] start, Settings? settings = null) =>
        Minimizer.Minimize(Formula.Parse(text).Create(start.Length), start, settings);

    private static Result SolveToAKnownMinimum(string name, double? tolerance)
    {
        TestProblem problem = TestProblems.Find(name)!;
        int size = problem.DefaultSize;
        var settings = new Settings { Tolerance = tolerance };
        Result result = Minimizer.Minimize(problem.Create(size), problem.Start(size), settings);
        Assert.That(problem.Minima, Has.Some.EqualTo(result.Value).Within(1e-5 * result.Value + 1e-13));
        return result;
    }
}
