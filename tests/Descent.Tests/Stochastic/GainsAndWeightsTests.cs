using Descent.Problems;
using Reproduce.WithoutGradients;

namespace Descent.Tests.Stochastic;

internal sealed class GainsAndWeightsTests
{
    private static readonly double[] QuadraticMinimiser = [0.1, 0.7];

    // The expected values come from an independent model of the textbook methods.
    [TestCase("rosenbrock-2d", 2, 0.02, 1.958018, 0.76994313)]
    [TestCase("freudenstein-roth", 2, 0.01, 79.024519, 74.504144)]
    [TestCase("extended-powell", 4, 0.03, 0.10670513, 0.094858216)]
    [TestCase("penalty-1", 4, 0.14, 6.0759311e-5, 8.2129953e-5)]
    public void GivenGainsFollowTheTextbook(string problem, int size, double gain, double fdsa, double spsa)
    {
        var draws = new RecordedStream(MatlabUniform.Draws());
        var random = new Spsa { StepGain = gain, ProbeGain = 0.01, UniformSource = () => draws.From(0) };
        Assert.That(LastIterate(new Fdsa { StepGain = gain, ProbeGain = 0.01 }), Is.EqualTo(fdsa).Within(1e-5).Percent);
        Assert.That(LastIterate(random), Is.EqualTo(spsa).Within(1e-5).Percent);

        double LastIterate(Method method)
        {
            double value = double.NaN;
            Solve(problem, size, method, progress => value = progress.Value);
            return value;
        }
    }

    [Test]
    public void AMissingGainIsCalibrated()
    {
        Method[] methods =
        [
            new Fdsa { ProbeGain = 0.01 },
            new Fdsa { StepGain = 1, ForwardDifferences = true },
            new Spsa { Stability = 10, Averaging = 2, Acceptance = AcceptanceRules.Always },
        ];
        double[][] answers = [.. methods.Select(method => Solve("quadratic", 2, method).X)];
        Assert.That(answers, Has.All.EqualTo(QuadraticMinimiser).Within(1e-4));
    }

    [Test]
    public void AStepMustPassTheAcceptanceRule()
    {
        List<double> visited = [];
        var method = new Fdsa { StepGain = 1, Acceptance = AcceptanceRules.Decrease(2) };
        Solve("quadratic", 2, method, progress => visited.AddRange(progress.X));
        Assert.That(visited, Has.Count.GreaterThan(1000).And.All.Zero);
    }

    [Test]
    public void TheSeedDecidesTheRun()
    {
        double[] first = Solve("wood", 4, new Spsa { Seed = 1 }).X;
        Assert.That(Solve("wood", 4, new Spsa { Seed = 1 }).X, Is.EqualTo(first));
        Assert.That(Solve("wood", 4, new Spsa { Seed = 2 }).X, Is.Not.EqualTo(first));
    }

    // How well a weight can be known depends on where the run measured: inside Rosenbrock's valley the first term
    // nearly vanishes. So the bound is the standard error of least squares on the run's own points. Six of them allow
    // for the method's estimate of the noise being only an estimate.
    [Test]
    public void AdaptiveLearnsTheWeights([Values(0, 0.01)] double sigma, [Values(null, 0.01, 10)] double? gain)
    {
        IObjective exact = TestProblems.Find("rosenbrock-2d")!.Create(2);
        for (int seed = 0; seed < 20; seed++)
        {
            var measured = new RecordedTerms(Noise.Add(exact, sigma, seed));
            var method = new Adaptive { Seed = seed, StepGain = gain };
            Result result = Minimizer.Minimize(measured, [-1.2, 1], new() { Method = method, MaxIterations = 1000 });
            double[] standardErrors = measured.StandardErrors(sigma);
            Assert.That(result.Weights![0], Is.EqualTo(100).Within(1e-6 + 6 * standardErrors[0]), $"seed {seed}");
            Assert.That(result.Weights[1], Is.EqualTo(1).Within(1e-6 + 6 * standardErrors[1]), $"seed {seed}");
            Assert.That(standardErrors, Has.All.LessThan(0.2), "the run must measure where the terms differ");
            Assert.That(exact.Value(result.X), Is.LessThan(gain is null ? 1e-12 : 1));
        }
    }

    [Test]
    public void AdaptiveIsNotMisledByTermsThatDoNotExplainTheTotal()
    {
        IObjective wrong = TestProblems.Find("rosenbrock")!.Create(2);
        IObjective actual = TestProblems.Find("quadratic")!.Create(2);
        var dialogue = new AskTell([2, 2], new() { Method = new Adaptive() }, (IKnownTerms)wrong);
        while (!dialogue.IsFinished)
        {
            dialogue.Tell(actual.Value(dialogue.Ask()));
        }

        Assert.That(dialogue.Result.X, Is.EqualTo(QuadraticMinimiser).Within(1e-5));
    }

    [Test]
    public void NoiseHasTheGivenDeviation()
    {
        IObjective noisy = Noise.Add(TestProblems.Find("rosenbrock")!.Create(2), 0.5, seed: 7);
        double[] errors = [.. Enumerable.Range(0, 20_000).Select(_ => noisy.Value([1, 1]))];
        Assert.That(errors.Average(), Is.Zero.Within(0.01));
        Assert.That(Math.Sqrt(errors.Average(error => error * error)), Is.EqualTo(0.5).Within(0.01));
    }

    private static Result Solve(string name, int size, Method method, Action<Progress>? observer = null)
    {
        TestProblem problem = TestProblems.Find(name)!;
        var settings = new Settings { Method = method, MaxIterations = 1000 };
        return Minimizer.Minimize(problem.Create(size), problem.Start(size), settings, observer);
    }

    /// <summary>
    /// Keeps the two terms at each point no higher than the first; the method trusts higher ones less.
    /// </summary>
    private sealed class RecordedTerms(IObjective inner) : IValueObjective
    {
        private readonly List<double[]> rows = [];
        private double? firstValue;

        public Capabilities Capabilities => inner.Capabilities with { HasGradient = false };

        public double Value(ReadOnlySpan<double> x)
        {
            double value = inner.Value(x);
            firstValue ??= value;
            if (value <= firstValue)
            {
                rows.Add(new double[2]);
                Capabilities.KnownTerms!.Terms(x, rows[^1]);
            }

            return value;
        }

        /// <summary>σ times the roots of the diagonal of (VᵀV)⁻¹.</summary>
        public double[] StandardErrors(double sigma)
        {
            double first = rows.Sum(row => row[0] * row[0]);
            double second = rows.Sum(row => row[1] * row[1]);
            double mixed = rows.Sum(row => row[0] * row[1]);
            double determinant = first * second - mixed * mixed;
            return [sigma * Math.Sqrt(second / determinant), sigma * Math.Sqrt(first / determinant)];
        }
    }
}
