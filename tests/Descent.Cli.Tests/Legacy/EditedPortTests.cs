using System.CommandLine;
using Descent.Cli.Legacy;
using LegacyPort.Running;

namespace Descent.Cli.Tests.Legacy;

/// <summary>What run and diff do once someone has edited the port, as its manual tells them to.</summary>
internal sealed class EditedPortTests
{
    private const string Bfgs = "r b 4 1e-12 n c 0 100 0.1 2 0.01";

    private static readonly PortCode Edited = new() { HasEditedFunctions = true };

    [Test]
    public void TheListedFingerprintIsThatOfTheSource()
    {
        string source = InMemoryPort.FunctionsSource();
        Assert.That(PortCode.Fingerprint(source), Is.EqualTo(PortCode.ListedFingerprint));
        Assert.That(PortCode.Fingerprint(source.ReplaceLineEndings("\r\n")), Is.EqualTo(PortCode.ListedFingerprint));
        string slip = source.Replace("100 * sq", "101 * sq", StringComparison.Ordinal);
        Assert.That(PortCode.Fingerprint(slip), Is.Not.EqualTo(PortCode.ListedFingerprint));
    }

    [TestCase(Bfgs)]
    [TestCase("r p 4 1e-12 y g 5 100 0.1 2 0.618 0.01")]
    [TestCase("r r 4 1e-12 1000 0")]
    public void RunSolvesTheEditedFunction(string values)
    {
        var run = Invoke(Bowl(valueCentre: 3, gradientCentre: 3), values, "run --json");
        Assert.That(run.ExitCode, Is.Zero);
        Assert.That(run.X, Is.All.EqualTo(3).Within(1e-6));
        Assert.That(run.Error, Does.Contain("functions1.cs has been edited"));
    }

    [TestCase(3, 1)]
    [TestCase(1, 1.001)]
    public void AGradientOfAnotherFunctionIsRefused(double valueCentre, double gradientCentre) =>
        Invoke(Bowl(valueCentre, gradientCentre), Bfgs, "run").AssertRefused("near the start, gradient1[0]");

    [Test]
    public void APenaltyMissingFromTheGradientIsRefusedWhereItActs()
    {
        PortCode port = Bowl(3, 3, penalty: x => Math.Pow(Math.Max(0, x[2] - 2), 2));
        Invoke(port, Bfgs, "run").AssertRefused("where the run ended, gradient1[2]");
    }

    [Test]
    public void ATrueGradientIsNeverRefused(
        [Values('r', 'b', 'v', 'n', 'z', 't', 'd')] char function, [Values(2, 10, 60)] int n)
    {
        var run = Invoke(Edited, FormattableString.Invariant($"{function} b {n} 1e-6 n c 0 100 0.1 2 0.01"), "run");
        Assert.That(run.ExitCode, Is.Zero, run.Error);
    }

    [Test]
    public void RunStartsWhereThePortDoes()
    {
        var run = Invoke(new PortCode { Start = (_, _) => [1, 1, 1, 1] }, Bfgs, "run --json");
        Assert.That((run.Status, run.Number("iterations")), Is.EqualTo(("converged", 0)));
    }

    [TestCase("run --json")]
    [TestCase("run --json --classic")]
    public void RunKeepsToEditedLimits(string command)
    {
        PortCode port = Bowl(3, 3) with { Limits = _ => ([-5, -5, -5, -5], [2, 2, 2, 2]) };
        Assert.That(Invoke(port, Bfgs, command).X, Is.All.EqualTo(2));
    }

    [Test]
    public void EditedSecondDerivativesDoTheScaling()
    {
        const string Scaled = "z s 4 1e-8 y c 0 100 0.1 2 0.01";
        const string Unscaled = "z s 4 1e-8 n c 0 100 0.1 2 0.01";
        var ones = new PortCode { Scaling = (_, inverses, _) => Array.Fill(inverses, 1) };
        double Iterations(PortCode port, string values) => Invoke(port, values, "run --json").Number("iterations");
        Assert.That(Iterations(ones, Scaled), Is.EqualTo(Iterations(Edited, Unscaled)));
        Assert.That(Iterations(ones, Scaled), Is.Not.EqualTo(Iterations(Edited, Scaled)));
        Assert.That(PortCode.Compiled.HasEditedScaling(4), Is.False);
    }

    [TestCase("sum(i=1..n,(x[i]-3)^2)", 0, "has the value and gradient of the function in the edited")]
    [TestCase("sum(i=1..n,(x[i]-3.0001)^2)", 1, "is not the function in the edited")]
    public void DiffHoldsAFormulaToTheEditedFunction(string formula, int exitCode, string words)
    {
        var diff = Invoke(Bowl(3, 3), Bfgs, $"diff --formula {formula}");
        Assert.That(diff.ExitCode, Is.EqualTo(exitCode));
        Assert.That(diff.Out, Does.Contain(words));
    }

    private static PortCode Bowl(double valueCentre, double gradientCentre, ValueFunction? penalty = null)
    {
        double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
        {
            double value = penalty?.Invoke(x) ?? 0;
            for (int i = 0; i < x.Length; i++)
            {
                value += (x[i] - valueCentre) * (x[i] - valueCentre);
                gradient[i] = 2 * (x[i] - gradientCentre);
            }

            return value;
        }

        return Edited with { Functions = (_, _) => new ObjectiveFunctions(new FunctionObjective(Evaluate)) };
    }

    private static Invocation Invoke(PortCode port, string values, string line)
    {
        using var folder = new TemporaryFolder();
        using var output = new StringWriter();
        using var error = new StringWriter();
        var terminal = new Terminal(output, error, ShowsProgress: false, CancellationToken.None);
        var root = new RootCommand { new RunCommand(terminal, port), new DiffCommand(terminal, port) };
        ParseResult parsed = root.Parse([.. line.Split(' '), folder.Write("in.txt", values)]);
        var configuration = new InvocationConfiguration { EnableDefaultExceptionHandler = false };
        int exitCode = Failures.Report(terminal, () => parsed.Invoke(configuration));
        return new Invocation(exitCode, output.ToString(), error.ToString());
    }
}
