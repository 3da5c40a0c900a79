using Descent.Cli.Options;
using Descent.Cli.Studies;
using Descent.Numerics;

namespace Descent.Cli.Tests.Options;

internal sealed class FlagTests
{
    private const string Peak = "--formula 3-(x-1)^2 --lower 0 --upper 3 --start 2";

    [Test]
    public void SolveCompareAndStudyFilesKnowEveryOptionOfARun()
    {
        string solveHelp = Invocation.Of("solve --help").Out;
        string compareHelp = Invocation.Of("compare --help").Out;
        using var all = Assert.EnterMultipleScope();
        foreach (Flag flag in RunFlags.All)
        {
            Assert.That(solveHelp, Does.Contain(flag.ToString()));
            Assert.That(compareHelp, Does.Contain(flag.ToString()));
            Assert.That(StudyKeys.All.Contains(flag.Name), Is.EqualTo(!flag.IsFlagOnly), flag.Name);
        }
    }

    [TestCase("--maximize", 3)]
    [TestCase("--maximise", 3)]
    [TestCase("--maximize yes", 3)]
    [TestCase("--maximize=true", 3)]
    [TestCase("--Maximize:YES", 3)]
    [TestCase("--maximize no", -1)]
    [TestCase("--maximize false", -1)]
    [TestCase("--maximize --maxIterations 0", 2)]
    [TestCase("--maximize --max_iterations=0 --line-search cubic", 2)]
    public void SolveAndCompareTakeTheSameSpellings(string flags, double value)
    {
        using var folder = new TemporaryFolder();
        string study = folder.Write("study.json", """{ "method": "bfgs" }""");
        var solve = Invocation.Of($"solve {Peak} --method bfgs --json {flags}");
        Invocation.Of($"compare {Peak} {flags}", study, "--out", folder.Path);

        string[][] rows = [.. File.ReadLines(folder.PathOf("results.csv")).Select(line => line.Split(','))];
        using var all = Assert.EnterMultipleScope();
        Assert.That(solve.Number("f"), Is.EqualTo(value).Within(1e-9));
        Assert.That(Numbers.Real("f", rows[1][Array.IndexOf(rows[0], "f")]), Is.EqualTo(value).Within(1e-9));
    }

    [TestCase("solve --problem wood --maximize=perhaps", "--maximize: 'perhaps' must be yes or no")]
    [TestCase("compare --tolerence 1", "Did you mean '--tolerance'?")]
    [TestCase("compare --problem wood --seed 1 --seeds 2", "not both")]
    [TestCase("solve --problem wood --problem wood", "--problem")]
    [TestCase("solve --problem", "--problem")]
    public void BadFlagIsRefused(string line, string words) => Invocation.Of(line).AssertRefused(words);

    [Test]
    public void StudyFileMayNotHoldAFlagOnlyOption()
    {
        using var folder = new TemporaryFolder();
        string study = folder.Write("study.ini", "problem = wood\noverwrite = yes");
        Invocation.Of("compare --out", folder.PathOf("out"), study).AssertRefused("as the flag --overwrite");
    }

    [Test]
    public void BugIsNotReportedAsBadInput()
    {
        static Invocation Throwing(Exception failure)
        {
            using var error = new StringWriter();
            int exitCode = Failures.Report(new Terminal(TextWriter.Null, error, false, default), () => throw failure);
            return new Invocation(exitCode, "", error.ToString());
        }

        Throwing(Refusal.Of("Too few.")).AssertRefused("error: Too few.");
        Exception[] bugs = [new ArgumentException("ours"), new FormatException("ours"), new KeyNotFoundException()];
        foreach (Invocation run in bugs.Select(Throwing))
        {
            Assert.That((run.ExitCode, run.Error.Split(':')[0]), Is.EqualTo((70, "internal error")));
        }
    }
}
