using Descent.LineSearches;
using Descent.Numerics;
using Descent.Problems;
using static Descent.Tests.Engine.Functions;

namespace Descent.Tests.Engine;

/// <summary>Each part does what its formula says, and can be replaced from outside.</summary>
internal sealed class PartsTests
{
    private static readonly FletcherSearch Exact = new()
    {
        Accuracy = 1e-9,
        SufficientDecrease = 1e-10,
        FarSafeguard = 1e-6,
        NearSafeguard = 1e-6,
    };

    private static IEnumerable<LineSearchMethod> Conjugating =>
    [
        new Dfp(),
        new Bfgs(),
        new Lbfgs(),
        .. Enum.GetValues<ConjugateFormula>().Select(formula => new ConjugateGradient { Formula = formula }),
    ];

    [Test]
    public void ExactSearchesFinishAQuadraticInNSteps(
        [ValueSource(nameof(Conjugating))] LineSearchMethod method,
        [Values] bool scaling)
    {
        var settings = new Settings { Method = method with { LineSearch = Exact, Scaling = scaling } };
        Result result = Minimizer.Minimize(Tridiagonal, new double[6], settings);
        Assert.That(result.Converged, Is.True);
        Assert.That(result.Iterations, Is.InRange(5, 6));
    }

    [Test]
    public void RestartMakesTheRunBeginAfresh([ValueSource(nameof(Conjugating))] LineSearchMethod method)
    {
        method = method with { LineSearch = Exact, RestartPeriod = 3 };
        var settings = new Settings { Method = method, MaxIterations = 6 };
        List<double[]> whole = Path(Tridiagonal, new double[12], settings);
        Assert.That(Path(Tridiagonal, whole[3], settings)[3], Is.EqualTo(whole[6]).Within(1e-8));
    }

    [Test]
    public void DirectionThatFailsTheDescentTestBecomesSteepestDescent(
        [ValueSource(nameof(Conjugating))] LineSearchMethod method)
    {
        Settings With(LineSearchMethod chosen) =>
            new() { Method = chosen with { LineSearch = Exact }, MaxIterations = 5 };
        List<double[]> steepest = Path(Tridiagonal, new double[12], With(new SteepestDescent()));
        Settings demanding = With(method with { SufficientDescent = 0.9999 });
        Assert.That(Path(Tridiagonal, new double[12], demanding)[5], Is.EqualTo(steepest[5]).Within(1e-8));
    }

    // With many variables, L-BFGS keeps its history in single precision.
    [TestCase(3, false, 1e-10)]
    [TestCase(37, false, 1e-10)]
    [TestCase(1500, true, 1e-10)]
    [TestCase(1500, false, 1e-6)]
    public void LbfgsWithOnePairTakesTheSecondStepOfBfgs(int size, bool forcesDouble, double rounding)
    {
        Method lbfgs = forcesDouble ? new DoubleHistory { LineSearch = StrongWolfe.Loose } : new Lbfgs();
        double[] Second(Method method) =>
            Path(Tridiagonal, new double[size], new Settings { Method = method, MaxIterations = 2 })[2];
        Assert.That(Second(lbfgs), Is.EqualTo(Second(new Bfgs())).Within(rounding));
    }

    [Test]
    public void LargeRunIsTheSameWhicheverThreadsTakePart()
    {
        TestProblem problem = TestProblems.Find("dixon-price")!;
        var settings = new Settings { MaxIterations = 10 };
        double Solve(int _) => Minimizer.Minimize(problem.Create(300_000), problem.Start(300_000), settings).Value;
        double[] values = [.. Enumerable.Range(0, 6).AsParallel().WithDegreeOfParallelism(6).Select(Solve)];
        Assert.That(values, Is.All.EqualTo(Solve(0)));
    }

    [Test]
    public void ScalingSolvesASeparableQuadraticInOneStep()
    {
        Result result = Minimizer.Minimize(
            (x, gradient) =>
            {
                gradient[0] = 2e4 * x[0];
                gradient[1] = 2e-3 * x[1];
                return 1e4 * x[0] * x[0] + 1e-3 * x[1] * x[1];
            },
            [1, 1],
            new Settings { Method = new SteepestDescent { Scaling = true, LineSearch = Exact }, Tolerance = 1e-5 });
        Assert.That((result.Converged, result.Iterations), Is.EqualTo((true, 1L)));
    }

    [Test]
    public void ScalingSurvivesCurvatureThatIsNotPositive([Values(0.1, 0.5773502691896258)] double start)
    {
        var settings = new Settings { Method = new SteepestDescent { Scaling = true } };
        var doubleWell = OneVariable(x => x * x * (x * x - 2), x => 4 * x * (x * x - 1));
        Result result = Minimizer.Minimize(doubleWell, [start], settings);
        Assert.That(result.Value, Is.EqualTo(-1).Within(1e-10));
    }

    [Test]
    public void SearchAfterAnExactStepStaysInItsValley([ValueSource(nameof(Conjugating))] LineSearchMethod method)
    {
        var cubic = OneVariable(x => x * x * x / 3 - 2 * x, x => x * x - 2);
        Result result = Minimizer.Minimize(cubic, [3], new Settings { Method = method, Tolerance = 1e-30 });
        Assert.That(result.X[0], Is.EqualTo(Math.Sqrt(2)).Within(1e-7));
    }

    [Test]
    public void RpropGrowsItsStepThenUndoesAnOvershoot()
    {
        List<double[]> path = Path(Sphere, [0.3], new Settings { Method = new Rprop(), MaxIterations = 5 });
        double[] expected = [0.3, 0.2, 0.08, -0.064, 0.08, 0.008];
        Assert.That(path.Select(x => x[0]), Is.EqualTo(expected).Within(1e-12));
    }

    [Test]
    public void HybridFollowsRpropAndThenOutrunsIt()
    {
        TestProblem problem = TestProblems.Find("rosenbrock")!;
        List<double[]> Of(Method method) =>
            Path(problem.Create(10).Evaluate, problem.Start(10), new Settings { Method = method });
        List<double[]> hybrid = Of(new Hybrid());
        List<double[]> rprop = Of(new Rprop());
        Assert.That(hybrid[10], Is.EqualTo(rprop[10]));
        Assert.That(hybrid, Has.Count.LessThan(rprop.Count / 10));
    }

    [Test]
    public void UsersDirectionAndSearchRunOnTheDriver()
    {
        var settings = new Settings { Method = new Halving { LineSearch = new UnitStep() }, MaxIterations = 3 };
        Result result = Minimizer.Minimize(Sphere, [8], settings);
        Assert.That((result.X[0], result.Evaluations), Is.EqualTo((1.0, 4L)));
    }

    private static List<double[]> Path(ValueAndGradientFunction function, double[] start, Settings settings)
    {
        List<double[]> path = [];
        Minimizer.Minimize(function, start, settings, progress => path.Add(progress.X.ToArray()));
        return path;
    }

    private static double Tridiagonal(ReadOnlySpan<double> x, Span<double> gradient)
    {
        double value = 0;
        for (int i = 0; i < x.Length; i++)
        {
            double row = (2 + i % 7) * x[i] - (i > 0 ? x[i - 1] : 0) - (i + 1 < x.Length ? x[i + 1] : 0);
            value += x[i] * (row / 2 - 1);
            gradient[i] = row - 1;
        }

        return value;
    }

    private sealed record UnitStep : LineSearch
    {
        public override LineSearchResult Search(Line line) => LineSearchResult.Take(1);
    }

    private sealed record Halving : LineSearchMethod
    {
        protected internal override Direction CreateDirection(int size) => new QuarterGradient();

        private sealed class QuarterGradient : Direction
        {
            public override void Restart(
                ReadOnlySpan<double> gradient,
                ReadOnlySpan<double> scale,
                Span<double> direction) => direction[0] = -gradient[0] / 4;

            public override void Update(LastStep lastStep, Span<double> direction) =>
                Restart(lastStep.Gradient, [], direction);
        }
    }

    private sealed record DoubleHistory : LineSearchMethod
    {
        protected internal override Direction CreateDirection(int size) =>
            new DoublePrecisionLbfgs(size, new Lbfgs().Memory, new Workspace());
    }
}
