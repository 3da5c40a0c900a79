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
    public void RpropOutlastsLongSetbacks(string values) => Assert.That(OldInputs.Problem(values).Solve(Fixes.All).Status, Is.EqualTo(StopReason.Converged));

    [Test]
    public void FunctionsAgreeWithThePorts([Values] LegacyFunction function, [Values(2, 3, 4, 5, 11, 12, 43)] int size)
    {
        var random = new Random(size);
        double[] x = [.. Enumerable.Range(0, size).Select(_ => 4 * random.NextDouble() - 2)], ours = new double[size], ports = new double[size];
        double value = new OldProblem(new Dedomena(function, LegacyMethod.Rprop, size, 0)).Function.Create(size).Evaluate(x, ours);
        InMemoryPort.Objective(function, size).calculate_gradient(x, ports);
        Assert.That(value, Is.EqualTo(InMemoryPort.Objective(function, size).calculate_cost_criterion(x)).Within(1e-10).Percent);
        Assert.That(ours, Is.EqualTo(ports).Within(1e-12 * ports.Max(Math.Abs)));
    }

    [Test]
    public void AnyMixOfFixesEndsAndClaimsOnlyWhatIsTrue(
        [Values("v d 10 0.0001 n q 0 100 0.1 2 0.01", "z p 10 0.0001 n g 5 100 0.1 2 0.618 0.01", "d b 6 0.0001 n c 3 100 0.1 2 0.5", "b r 10 0.0001 1 0.01")] string values)
    {
        OldProblem problem = OldInputs.Problem(values);
        for (var fixes = Fixes.None; fixes <= Fixes.All; fixes++)
        {
            Result result = problem.Solve(fixes);
            double[] gradient = new double[result.X.Length];
            Assert.That(result.Value, Is.EqualTo(problem.Function.Create(gradient.Length).Evaluate(result.X, gradient)).Within(1e-6).Percent.Or.EqualTo(0).Within(1e-15), fixes.ToString());
            Assert.That(!result.Converged || gradient.Sum(g => g * g) <= 1.0001e-4, Is.True, fixes.ToString());
        }
    }
}
