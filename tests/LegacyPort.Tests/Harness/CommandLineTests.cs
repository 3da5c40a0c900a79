using System.Xml.Linq;
using static LegacyPort.Tests.Harness.Bench;

namespace LegacyPort.Tests.Harness;

/// <summary>The harness with real processes: the built <c>neuron</c>, and scripts where there is a shell.</summary>
internal sealed class CommandLineTests
{
    private const string NeedsAShell = "Win";

    private static readonly string Neuron =
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "neuron.exe" : "neuron");

    [TestCase("manual-dfp", "The recording looks like the old Windows runtime's")]
    [TestCase("ties", "The case matches with the old Windows runtime")]
    public void TheHintedFlagMakesAWindowsRecordingMatch(string name, string hint)
    {
        string[] check = ["check", Neuron, Repository.Fixture("golden-windows-xp"), "--case", name];
        (int code, string text) = Invoke(check);
        Assert.That(code, Is.EqualTo(1));
        Assert.That(text, Does.Contain(hint).And.Contain("'-- --runtime windows-xp'"));
        Assert.That(Invoke([.. check, "--", "--runtime", "windows-xp"]), Is.EqualTo((0, "1 of 1 cases match\n")));
    }

    [TestCase("--case b", "has no case named 'b'")]
    [TestCase("--tolerence 1", "'--tolerence' is unknown")]
    [TestCase("--tolerence 1 -- x", "'--tolerence' is unknown")]
    [TestCase("--tolerance 0,1", "written with a decimal point")]
    [TestCase("--junit CASES/a/dedomena.txt", "which is not a JUnit report")]
    [TestCase("--keep-actual CASES", "lies among the cases")]
    [TestCase("--case a", "has no recording")]
    public void ABadRequestExits2AndTouchesNothing(string options, string message)
    {
        using var bench = new Bench();
        Dictionary<string, byte[]> before = bench.Contents();
        var words = options.Split(' ').Select(word => word.Replace("CASES", bench.Cases, StringComparison.Ordinal));
        (int code, string text) = Invoke(["check", Neuron, bench.Cases, .. words]);
        Assert.That(code, Is.EqualTo(2));
        Assert.That(text, Does.Contain(message));
        Assert.That(bench.Contents(), Is.EquivalentTo(before));
    }

    [Test]
    public void AFolderIsNoProgram()
    {
        using var bench = new Bench();
        (int code, string text) = Invoke("record", AppContext.BaseDirectory, bench.Cases);
        Assert.That(code, Is.EqualTo(2));
        Assert.That(text, Does.Contain("cannot be started: it is a folder."));
    }

    [Test]
    public void AnEmptyFolderFails()
    {
        using var folder = new TemporaryFolder();
        Assert.That(Invoke("check", Neuron, folder.Path).Code, Is.EqualTo(2));
    }

    [Test]
    [Platform(Exclude = NeedsAShell)]
    public void ABrokenScriptShowsItsErrorAndLeavesTheRecording()
    {
        using var bench = new Bench();
        Script(bench, "record", "echo good");
        Dictionary<string, byte[]> before = bench.Contents();
        (int code, string text) = Script(bench, "record", "echo 'wine: not found' >&2; exit 127", "--force");
        Assert.That(code, Is.EqualTo(2));
        Assert.That(text, Does.Contain("Failed (exit code 127)").And.Contain("stderr: wine: not found"));
        Assert.That(bench.Contents(), Is.EquivalentTo(before));
        Assert.That(Script(bench, "check", "exit 1").Code, Is.EqualTo(1));
    }

    [TestCase("echo a; exit 3", "Finished (exit code 3)")]
    [TestCase("echo a; exit 255", "Finished (exit code 255)")]
    [TestCase("echo Epileksate; echo Running time in seconds; exit 137", "Finished (exit code 137)")]
    [TestCase("echo Epileksate; echo Running time in seconds; exit 127", "Finished (exit code 127)")]
    [TestCase("echo Epileksate; exit 5", "Failed (exit code 5)")]
    [TestCase("echo a; kill -KILL $$", "Crashed (exit code 137)")]
    [Platform(Exclude = NeedsAShell)]
    public void AnyExitCodeAcceptsEveryRunThatCameToItsEnd(string script, string ending)
    {
        using var bench = new Bench();
        Assert.That(Script(bench, "record", script, "--any-exit-code").Text, Does.StartWith($"recorded a: {ending}"));
        Assert.That(Script(bench, "check", script).Code, Is.Zero);
    }

    [Test]
    [Platform(Exclude = NeedsAShell)]
    public void AScriptThatCannotStartItsProgramLeavesTheRecordingUnderAnyExitCode([Values(126, 127)] int code)
    {
        using var bench = new Bench();
        Script(bench, "record", "echo good");
        Dictionary<string, byte[]> before = bench.Contents();
        Assert.That(Script(bench, "record", $"echo starting; exit {code}", "--any-exit-code").Code, Is.EqualTo(2));
        Assert.That(bench.Contents(), Is.EquivalentTo(before));
    }

    [Test]
    [Platform(Exclude = NeedsAShell)]
    public void AnExitCodeCountsInACheckUnlessAnyIsAllowed()
    {
        const string LastLine = "echo Running time in seconds";
        using var bench = new Bench();
        Script(bench, "record", LastLine);
        (int code, string text) = Script(bench, "check", $"{LastLine}; exit 3");
        Assert.That(code, Is.EqualTo(1));
        Assert.That(text, Does.Contain("add --any-exit-code"));
        Assert.That(Script(bench, "check", $"{LastLine}; exit 3", "--any-exit-code").Code, Is.Zero);
    }

    [Test]
    [Platform(Exclude = NeedsAShell)]
    public void ARunIsStoppedAtItsBoundOfOutput()
    {
        using var bench = new Bench();
        string text = Script(bench, "record", "while :; do echo on and on; done", "--max-megabytes", "0.01").Text;
        Assert.That(text, Does.StartWith("recorded a: Stopped"));
    }

    [Test]
    [Platform(Exclude = NeedsAShell)]
    public void JUnitHasEachChosenCaseWithItsResult()
    {
        using var bench = new Bench();
        File.WriteAllText(bench.Add("b1").InputPath, "old");
        bench.Add("b2");
        Script(bench, "record", "cat dedomena.txt");
        File.WriteAllText(bench.Add("b1").InputPath, "<new>");
        bench.Add("c");

        string path = bench.PathOf("reports/golden.xml");
        const string Noisy = @"cat dedomena.txt; printf '\033' >&2";
        Assert.That(Script(bench, "check", Noisy, "--case", "b*", "--case", "c", "--junit", path).Code, Is.EqualTo(2));
        XElement suite = XDocument.Load(path).Root!.Element("testsuite")!;
        string[] counts = ["tests", "failures", "errors"];
        Assert.That(counts.Select(name => (int)suite.Attribute(name)!), Is.EqualTo([3, 1, 1]));
        Assert.That(
            suite.Descendants("failure").Single().Attribute("message")!.Value,
            Is.EqualTo("stdout, line 1: expected 'old', got '<new>'"));
    }

    [Test]
    [Platform(Exclude = NeedsAShell)]
    public void JUnitFollowsALinkAndKeepsAnOddName()
    {
        const string Name = "a&b\\<\"Ω😀>";
        using var bench = new Bench();
        bench.Add(Name);
        Script(bench, "record", "echo 1", "--case", Name);
        string report = bench.PathOf("report.xml");
        File.WriteAllText(report, "");
        string link = File.CreateSymbolicLink(bench.PathOf("link"), report).FullName;

        Assert.That(Script(bench, "check", "echo 1", "--case", Name, "--junit", link).Code, Is.Zero);
        Assert.That(XDocument.Load(report).Descendants("testcase").Single().Attribute("name")!.Value, Is.EqualTo(Name));
    }

    [Test]
    [Platform(Exclude = NeedsAShell)]
    public void TheActualOutputIsKeptWhileTheCaseDiffers()
    {
        using var bench = new Bench();
        string kept = bench.PathOf("kept");
        Script(bench, "record", "echo 1 > J.txt");
        Script(bench, "check", "echo 2 > J.txt", "--keep-actual", kept);
        Assert.That(File.ReadAllText(Path.Combine(kept, "a", "J.txt")), Is.EqualTo("2\n"));
        Script(bench, "check", "echo 1 > J.txt", "--keep-actual", kept);
        Assert.That(Directory.GetFileSystemEntries(kept), Is.Empty);

        // A folder of the user's own, under the case's name, is safe.
        Directory.CreateDirectory(Path.Combine(kept, "a"));
        Assert.That(Script(bench, "check", "echo 1 > J.txt", "--keep-actual", kept).Code, Is.EqualTo(2));
    }

    private static (int Code, string Text) Script(Bench bench, string verb, string script, params string[] options) =>
        Invoke([verb, "/bin/sh", bench.Cases, .. options, "--", "-c", script]);
}
