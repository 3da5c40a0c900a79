using GoldenMaster;

namespace LegacyPort.Tests;

internal sealed class HarnessTests
{
    private static Harness Writing(string text, Ending ending = Ending.Finished, string file = "J.txt") => new(
        (folder, _) =>
        {
            File.WriteAllText(Path.Combine(folder, file), text);
            return ending;
        },
        TextWriter.Null);

    private static string? Difference(Harness recorded, Harness candidate, double tolerance = 0)
    {
        using var folder = new TemporaryFolder();
        Directory.CreateDirectory(folder.PathOf("a"));
        folder.Write("a/dedomena.txt", NeuronRun.Dfp);
        recorded.Record(folder.Path);
        return candidate.FirstDifference(folder.PathOf("a"), tolerance);
    }

    [TestCase("1.000000\r\n-nan\r\n", 0, ExpectedResult = null)]
    [TestCase("1.000001\nnan\n", 0, ExpectedResult = "J.txt, line 1: expected 1.000000, got 1.000001 (value 1)")]
    [TestCase("1.000001\nnan\n", 1e-5, ExpectedResult = null)]
    [TestCase("1.000100\nnan\n", 1e-5, ExpectedResult = "J.txt, line 1: expected 1.000000, got 1.000100 (value 1)")]
    [TestCase("1.000000\n", 0, ExpectedResult = "J.txt, line 2: expected 'nan', got ''")]
    [TestCase("1.000000\nnan\n\n", 0, ExpectedResult = "J.txt, line 3: expected the end of the file, got a line break")]
    public string? ReportsTheFirstDifference(string text, double tolerance) => Difference(Writing("1.000000\nnan\n"), Writing(text), tolerance);

    [TestCase("a\nb\nc\n", Ending.Failed, ExpectedResult = null)]
    [TestCase("a\n", Ending.Crashed, ExpectedResult = null)]
    [TestCase("a\n", Ending.Failed, ExpectedResult = "J.txt, line 2: expected 'b', got ''")]
    [TestCase("a\nb\n", Ending.Finished, ExpectedResult = "ending: expected Crashed, got Finished")]
    public string? ChecksTheBeginningOfACrash(string text, Ending ending) => Difference(Writing("a\nb\n", Ending.Crashed), Writing(text, ending));

    [Test]
    public void NoticesAChangeInTheMiddleOfALargeOutput()
    {
        string half = string.Concat(Enumerable.Repeat("1.000000\n", 5000));
        Assert.That(Difference(Writing(half + "a\n" + half), Writing(half + "b\n" + half)), Does.Contain("SHA-256"));
    }

    [Test]
    public void NoticesAMissingFile() => Assert.That(Difference(Writing(""), Writing("", file: "K.txt")), Is.EqualTo("J.txt, the file is missing"));

    [Test]
    public void AnEmptyFolderFails()
    {
        using var folder = new TemporaryFolder();
        Assert.That(HarnessCommand.Run(["check", "neuron", folder.Path], TextWriter.Null, TextWriter.Null), Is.EqualTo(2));
    }

    [TestCase("manual-dfp", ExpectedResult = 0)]
    [TestCase("broyden-dfp", ExpectedResult = 1)]
    public int ChecksARealExecutable(string inputOf)
    {
        using var folder = new TemporaryFolder();
        Directory.CreateDirectory(folder.PathOf("a"));
        File.Copy(Repository.Fixture("golden", "manual-dfp", "dedomena.txt"), folder.PathOf("a/dedomena.txt"));
        GoldenTests.Port().Record(folder.Path);
        File.Copy(Repository.Fixture("golden", inputOf, "dedomena.txt"), folder.PathOf("a/dedomena.txt"), overwrite: true);
        string neuron = Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "neuron.exe" : "neuron");
        return HarnessCommand.Run(["check", neuron, folder.Path], TextWriter.Null, TextWriter.Null);
    }
}
