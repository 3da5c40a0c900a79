namespace Descent.Cli.Tests.Output;

internal sealed class OutputGuardTests
{
    private const string Solve = "solve --problem rosenbrock-2d --max-iterations 2";

    [TestCase("--plot", "p.png", "p.svg'")]
    [TestCase("--plot", "p.CSV", "p.svg'")]
    [TestCase("--trace", "t.svg", "t.csv'")]
    [TestCase("--trace", "t.xlsx", "t.csv'")]
    public void NameThatPromisesAnotherFormatIsRefused(string flag, string name, string better)
    {
        using var folder = new TemporaryFolder();
        Invocation.Of($"{Solve} {flag}", folder.PathOf(name)).AssertRefused(better);
        Assert.That(Directory.GetFiles(folder.Path), Is.Empty);
    }

    [TestCase("--trace", "data.csv", "t,count\n0,12\n")]
    [TestCase("--trace", "notes", "iteration is the theme")]
    [TestCase("--plot", "page.svg", "<!DOCTYPE html><html><svg/></html>")]
    public void FileOfAnotherKindIsKept(string flag, string name, string text)
    {
        using var folder = new TemporaryFolder();
        Invocation.Of($"{Solve} {flag}", folder.Write(name, text)).AssertRefused("will not be overwritten");
        Assert.That(File.ReadAllText(folder.PathOf(name)), Is.EqualTo(text));
    }

    [TestCase("--trace", "t.csv")]
    [TestCase("--trace", "run.1")]
    [TestCase("--plot", "p.svg")]
    public void EarlierOutputIsReplaced(string flag, string name)
    {
        using var folder = new TemporaryFolder();
        Invocation.Of($"solve --problem wood {flag}", folder.PathOf(name));
        string earlier = File.ReadAllText(folder.PathOf(name));
        Invocation.Of($"{Solve} {flag}", folder.PathOf(name));
        Assert.That(File.ReadAllText(folder.PathOf(name)), Is.Not.EqualTo(earlier));
    }

    [Test]
    public void PatternAfterOutDoesNotCostTheFirstTrace()
    {
        using var folder = new TemporaryFolder();
        string[] traces = [folder.PathOf("a.csv"), folder.PathOf("b.csv")];
        Array.ForEach(traces, trace => Invocation.Of($"{Solve} --trace", trace));
        Invocation.Of("plot --out", traces).AssertRefused("will not be overwritten");
    }

    [Test]
    [Platform(Exclude = "Win", Reason = "Making a link needs privileges there.")]
    public void InputIsKnownThroughALinkedFolder()
    {
        using var folder = new TemporaryFolder();
        string formula = folder.Write("f.txt", "x^2");
        Directory.CreateSymbolicLink(folder.PathOf("link"), folder.Path);
        Invocation.Of("solve --formula-file", formula, "--trace", Path.Combine(folder.PathOf("link"), "f.txt"))
            .AssertRefused("already used");
    }

    [Test]
    public void TwoOutputsMayNotShareAFile()
    {
        using var folder = new TemporaryFolder();
        Invocation.Of($"{Solve} --trace", folder.PathOf("out"), "--plot", folder.PathOf("out"))
            .AssertRefused("already used");
    }
}
