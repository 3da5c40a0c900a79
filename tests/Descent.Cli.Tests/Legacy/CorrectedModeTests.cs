using Descent.Classic;
using Descent.Cli.Legacy;
using LegacyPort.Input;
using LegacyPort.Running;

namespace Descent.Cli.Tests.Legacy;

internal sealed class CorrectedModeTests
{
    [TestCaseSource(typeof(OldInputs), nameof(OldInputs.FourHundredAndTwenty))]
    public void ConvergesByThePortsOwnGradient(string values)
    {
        OldProblem problem = OldInputs.Problem(values);
        Result result = problem.Solve(Fixes.All);
        double[] gradient = new double[10];
        InMemoryPort.Objective(problem.Input.Function, 10).calculate_gradient(result.X, gradient);
        Assert.That(result.Status, Is.EqualTo(StopReason.Converged));
        Assert.That(gradient.Sum(g => g * g), Is.LessThanOrEqualTo(1e-4));
    }

    [TestCase("z r 100 0.0001 1000 0")]
    [TestCase("v r 50 0.0001 1000 0")]
    [TestCase("d r 3000 0.0001 1000 0")]
    public void RpropOutlastsLongSetbacks(string values) =>
        Assert.That(OldInputs.Problem(values).Solve(Fixes.All).Status, Is.EqualTo(StopReason.Converged));

    [Test]
    public void FunctionsAgreeWithThePorts(
        [Values] LegacyFunction function, [Values(2, 3, 4, 5, 11, 12, 43)] int size)
    {
        var random = new Random(size);
        double[] x = [.. Enumerable.Range(0, size).Select(_ => 4 * random.NextDouble() - 2)];
        double[] ours = new double[size];
        double[] ports = new double[size];
        var problem = new OldProblem(new Dedomena(function, LegacyMethod.Rprop, size, 0));
        double value = problem.Function.Create(size).Evaluate(x, ours);
        Assert.That(value, Is.EqualTo(problem.CreatePortObjective().Evaluate(x, ports)).Within(1e-10).Percent);
        Assert.That(ours, Is.EqualTo(ports).Within(1e-12 * ports.Max(Math.Abs)));
    }

    [TestCase("v d 10 0.0001 n q 0 100 0.1 2 0.01")]
    [TestCase("z p 10 0.0001 n g 5 100 0.1 2 0.618 0.01")]
    [TestCase("d b 6 0.0001 n c 3 100 0.1 2 0.5")]
    [TestCase("b r 10 0.0001 1 0.01")]
    public void AnyMixOfFixesEndsAndClaimsOnlyWhatIsTrue(string values)
    {
        OldProblem problem = OldInputs.Problem(values);
        for (var fixes = Fixes.None; fixes <= Fixes.All; fixes++)
        {
            Result result = problem.Solve(fixes);
            double[] gradient = new double[result.X.Length];
            double value = problem.Function.Create(gradient.Length).Evaluate(result.X, gradient);
            Assert.That(result.Value, Is.EqualTo(value).Within(1e-6).Percent.Or.EqualTo(0).Within(1e-15), $"{fixes}");
            Assert.That(!result.Converged || gradient.Sum(g => g * g) <= 1.0001e-4, Is.True, fixes.ToString());
        }
    }
}
