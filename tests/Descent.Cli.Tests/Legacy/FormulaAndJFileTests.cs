using LegacyPort.Runtimes;

namespace Descent.Cli.Tests.Legacy;

internal sealed class FormulaAndJFileTests
{
    private const string Rosenbrock = "r b 7 0.0001 n c 0 100 0.1 2 0.01";

    // The J file was written by the C listing with this formula's function in place of Rosenbrock's.
    private static readonly string GuideInput = Repository.Fixture("guide", "dedomena.txt");
    private static readonly string GuideFormula = Repository.Fixture("guide", "own-function.txt");
    private static readonly string GuideJFile = Repository.Fixture("guide", "BFGS re J.txt");

    [Test]
    public void RunSolvesTheFormulaFromTheGivenStart()
    {
        using var folder = new TemporaryFolder();
        string input = folder.Write("in.txt", "r b 2 1e-12 y c 0 100 0.1 2 0.01");
        var run = Invocation.Of("run --json --formula (a^2-4)^2+(b-3)^2 --start a=-1", input);
        Assert.That(run.ExitCode, Is.Zero);
        Assert.That(run.X, Is.EqualTo(new[] { -2.0, 3 }).AsCollection.Within(1e-6));
    }

    [Test]
    public Task TheGuideProvesTheMove()
    {
        var diff = Invocation.Of("diff", GuideInput, "--formula-file", GuideFormula, "--against", GuideJFile);
        Assert.That(diff.ExitCode, Is.Zero);
        return Snapshot.Match(diff.Out);
    }

    [Test]
    public Task TheGuideCatchesASlip()
    {
        const string Slip = "sum(i=1..n-1, (1-x[i])^2 + 50*(x[i+1]-x[i])^2)";
        var diff = Invocation.Of("diff", GuideInput, "--formula", Slip, "--against", GuideJFile);
        Assert.That(diff.ExitCode, Is.EqualTo(1));
        return Snapshot.Match(diff.Out);
    }

    [Test]
    public Task WithoutAJFileBothSidesRunTheFormula()
    {
        var diff = Invocation.Of("diff", GuideInput, "--formula-file", GuideFormula);
        Assert.That(diff.ExitCode, Is.Zero);
        return Snapshot.Match(diff.Out);
    }

    [Test]
    public void AJFileOfTheWindowsModelIsMatchedDigitForDigit()
    {
        string input = Repository.Fixture("golden", "manual-dfp", "dedomena.txt");
        var diff = Invocation.Of("diff", input, "--against", Repository.Fixture("windows-xp", "DFP re J.txt"));
        Assert.That(diff.ExitCode, Is.Zero);
        Assert.That(diff.Out, Does.Contain("to every printed digit"));
    }

    [TestCase("", 0, "runtime windows-xp")]
    [TestCase("--runtime reference", 1, "Other rounding alone could do that")]
    public void TheRuntimeIsFoundUnlessItIsGiven(string flags, int exitCode, string words)
    {
        const string Sensitive = "r f 200 0.0001 n c 200 100 0.1 2 0.01";
        string[] lines = OldInputs.JFileLines(OldInputs.Problem(Sensitive) with { Runtime = CRuntime.WindowsXp });
        var diff = DiffAgainst(Sensitive, lines, flags.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        Assert.That(diff.ExitCode, Is.EqualTo(exitCode));
        Assert.That(diff.Out, Does.Contain(words));
    }

    [Test]
    public void ARightFormulaAgreesAndAWrongOneDoesNot(
        [Values('r', 'b', 'v', 'n', 'z', 't', 'd')] char function,
        [Values("d 6 0.0001 n c 0 100 0.1 2 0.01", "p 9 0.0001 n c 5 100 0.1 2 0.01", "r 4 0.0001 1000 0")] string rest)
    {
        string values = $"{function} {rest}";
        string[] lines = OldInputs.JFileLines(OldInputs.Problem(values));
        string formula = OldInputs.Formulas[function];
        var right = DiffAgainst(values, lines, "--formula", formula);
        Assert.That(right.ExitCode, Is.Zero, right.Out);
        Assert.That(DiffAgainst(values, lines, "--formula", formula + " + 0.01*x[2]^2").ExitCode, Is.EqualTo(1));
    }

    [Test]
    public void ASensitiveRunSaysHowFarItWasCompared()
    {
        const string Sensitive = "r f 20 0.0001 n c 0 100 0.1 2 0.01";
        const string Reordered = "sum(i=1..n-1, (1-x[i])^2) + sum(i=1..n-1, (10*x[i+1] - 10*x[i]^2)^2)";
        var diff = DiffAgainst(Sensitive, OldInputs.JFileLines(OldInputs.Problem(Sensitive)), "--formula", Reordered);
        Assert.That(diff.ExitCode, Is.Zero);
        Assert.That(diff.Out, Does.Contain("up to rounding").And.Contain("Later iterations were not compared"));
    }

    [Test]
    public void LinesWithTheSameDigitsCountAsCompared()
    {
        // Disturbed runs go their own ways by iteration 189, while this formula keeps every digit for longer.
        const string Sensitive = "d s 50 0.0001 n c 0 100 0.1 2 0.01";
        const string DixonPrice = "(x[1]-1)^2 + sum(i=2..n, i*(2*x[i]^2-x[i-1])^2)";
        var diff = DiffAgainst(Sensitive, OldInputs.JFileLines(OldInputs.Problem(Sensitive)), "--formula", DixonPrice);
        Assert.That(diff.ExitCode, Is.Zero);
        Assert.That(diff.Out, Does.Contain("through iteration 215 of 499").And.Contain("differ at iteration 216"));
    }

    [Test]
    public void AFileOfTimesIsRefused()
    {
        using var folder = new TemporaryFolder();
        string times = folder.Write("BFGS re cpu time.txt", "0.000590\n");
        Invocation.Of("diff", GuideInput, "--against", times).AssertRefused("holds times");
    }

    [Test]
    public void AChangedMissingOrSurplusLineIsFound([Values] bool withFormula)
    {
        string[] lines = OldInputs.JFileLines(OldInputs.Problem(Rosenbrock));
        string[] flags = withFormula ? ["--formula", OldInputs.Formulas['r']] : [];
        (string[] Lines, int Iteration)[] damaged =
        [
            ([.. lines[..20], "0.123456", .. lines[21..]], 20),
            (lines[..^1], lines.Length - 1),
            ([.. lines, lines[^1]], lines.Length),
        ];
        foreach ((string[] changed, int iteration) in damaged)
        {
            var diff = DiffAgainst(Rosenbrock, changed, flags);
            Assert.That(diff.ExitCode, Is.EqualTo(1));
            Assert.That(diff.Out, Does.StartWith(FormattableString.Invariant($"They part at iteration {iteration}:")));
        }
    }

    [TestCase("", "holds no values")]
    [TestCase("6.000000\nsix", "line 2")]
    public void AFileWithoutValuesIsRefused(string text, string words) =>
        DiffAgainst(Rosenbrock, [text]).AssertRefused(words);

    private static Invocation DiffAgainst(string values, string[] lines, params string[] flags)
    {
        using var folder = new TemporaryFolder();
        string recorded = folder.Write("old J.txt", string.Join("\r\n", lines));
        return Invocation.Of("diff", [folder.Write("in.txt", values), "--against", recorded, .. flags]);
    }
}
