using System.Globalization;
using System.Text;
using System.Xml.Linq;
using CsvHelper;
using Descent.Cli.Studies;

namespace Descent.Cli.Tests.Studies;

[SetCulture("de-DE")]
internal sealed class CompareTests
{
    private const string Small = "compare --problem dixon-price --size 4,6 --method bfgs,rprop --rank-by evaluations";

    [Test]
    public void WritesRowsAReportAndCharts()
    {
        using var folder = new TemporaryFolder();
        var run = Invocation.Of($"{Small} --out", folder.Path);
        string report = File.ReadAllText(folder.PathOf("report.html"));
        string[] charts = Directory.GetFiles(folder.Path, "*.svg");
        using var all = Assert.EnterMultipleScope();
        Assert.That(run.ExitCode, Is.Zero);
        Assert.That(run.Out, Does.Contain("1  bfgs   0.50  2 of 2 converged"));
        Assert.That(Rows(folder).Select(row => $"{row["method"]} {row["size"]} {row["status"]}"), Is.EqualTo("bfgs 4,rprop 4,bfgs 6,rprop 6".Split(',').Select(row => row + " converged")));
        Assert.That(charts.Select(chart => XElement.Load(chart).Name.LocalName), Has.Exactly(7).EqualTo("svg"));
        Assert.That(report.Split("<svg").Length - 1, Is.EqualTo(charts.Length));
        Assert.That(report, Does.Not.Contain("src=").And.Not.Contain("href="));
    }

    [Test]
    public void ResumesAfterARowWasCutOff()
    {
        using var folder = new TemporaryFolder();
        Invocation.Of($"{Small} --out", folder.Path);
        string[] before = File.ReadAllLines(folder.PathOf("results.csv"));
        folder.Write("results.csv", string.Join('\n', before[..4])[..^30]);
        var run = Invocation.Of($"{Small} --out", folder.Path);
        using var all = Assert.EnterMultipleScope();
        Assert.That(run.Error, Does.Contain("2 of 4 runs"));
        Assert.That(File.ReadAllLines(folder.PathOf("results.csv"))[..3], Is.EqualTo(before[..3]));
        Assert.That(Rows(folder).Select(row => row["run"]), Is.EqualTo("1 2 3 4".Split(' ')));
    }

    [Test]
    public void InterruptedRunIsNotSavedAsAResult()
    {
        using var folder = new TemporaryFolder();
        var run = Invocation.Interruptible([.. Small.Split(' '), "--out", folder.Path], new CancellationToken(canceled: true));
        Assert.That((run.ExitCode, Rows(folder).Count), Is.EqualTo((1, 0)));
    }

    [Test]
    public void DifferentStudyIsReplacedOnlyWhenAsked()
    {
        using var folder = new TemporaryFolder();
        Invocation.Of($"{Small} --out", folder.Path);
        string notes = folder.Write("notes.svg", "mine"), results = File.ReadAllText(folder.PathOf("results.csv"));
        Invocation.Of($"{Small} --tolerance 0.1 --out", folder.Path).AssertRefused("--overwrite");
        Assert.That(File.ReadAllText(folder.PathOf("results.csv")), Is.EqualTo(results));

        Invocation.Of("compare --problem wood --method bfgs --overwrite --out", folder.Path);
        Assert.That((Rows(folder).Count, File.Exists(notes), Directory.GetFiles(folder.Path, "*dixon*").Length), Is.EqualTo((1, true, 0)));
    }

    [Test]
    public void FailuresAreRowsAndRankLast()
    {
        using var folder = new TemporaryFolder();
        var run = Invocation.Of("compare --problem rosenbrock --method steepest-descent,brent,bfgs --max-iterations 100 --out", folder.Path);
        Assert.That(Rows(folder).Select(row => row["status"]), Is.EqualTo("iteration-limit refused converged".Split(' ')));
        Assert.That(run.Out, Does.Match(@"1  bfgs +0\.33.*\s+2  steepest-descent +1\.00.*\s+2  brent +1\.00"));
    }

    [Test]
    public void SweepReachesOnlyTheMethodsThatHaveTheSetting()
    {
        using var folder = new TemporaryFolder();
        Invocation.Of("compare --problem quadratic --sweep sigma=0.1,0.4 --out", folder.Path);
        var runs = Rows(folder).CountBy(row => row["method"]).ToDictionary();
        Assert.That((runs["bfgs"], runs["step-splitting"], runs["spsa"], runs.ContainsKey("brent")), Is.EqualTo((2, 1, 1, false)));
    }

    [Test]
    public void UsersTextStaysText()
    {
        using var folder = new TemporaryFolder();
        Invocation.Of("compare --method bfgs --out", folder.Path, "--formula=-1+(x-2)^2 # <b>α</b>", "--title", "<script>1</script>");
        Assert.That(Rows(folder)[0]["problem"], Does.StartWith("'-1+"));
        Assert.That(File.ReadAllText(folder.PathOf("report.html")), Does.Not.Contain("<script>").And.Not.Contain("<b>").And.Contain("&lt;script&gt;"));
    }

    [TestCase("study.json", """{ "problems": ["wood"], "method": ["rprop"], "maxIterations": 3, "seeds": 2, "sweep": { "memory": [2, 4], "tolerance": [1, 2] } }""")]
    [TestCase("study.ini", "problem = wood\r\nmethod = rprop\r\nmax-iterations = 3\r\nseeds = 2\r\n[sweep]\r\nmemory = 2, 4\r\ntolerance = 1, 2\r\n")]
    public void FlagsWinOverTheFile(string name, string text)
    {
        using var folder = new TemporaryFolder();
        File.WriteAllText(folder.PathOf(name), text, Encoding.Unicode);
        Invocation.Of("compare --method lbfgs,spsa --tolerance 1e-9 --out", folder.Path, folder.PathOf(name));
        string[] expected = ["lbfgs memory=2  3", "lbfgs memory=4  3", "spsa  1 3", "spsa  2 3"];
        Assert.That(Rows(folder).Select(row => $"{row["method"]} {row["parameters"]} {row["seed"]} {row["iterations"]}"), Is.EqualTo(expected));
    }

    [TestCase("""{ "problem": "wood", "tolerence": 1 }""", "Did you mean 'tolerance'?")]
    [TestCase("""{ "cases": [{ "problem": "wood", "colour": 1 }] }""", "'cases:0:colour' is unknown")]
    [TestCase("""{ "problem": "wood", "sweep": { "memry": [1, 2] } }""", "Did you mean 'memory'?")]
    [TestCase("""{ "problem": "wood", "sweep": { "sigma": [0.5, 2] } }""", "sigma=2")]
    [TestCase("""{ "problem": "wood", "variants": { "a": { "method": "bfgs", "memory": 1 } } }""", "no setting 'memory'")]
    [TestCase("""{ "problem": "wood", "size": { "a": 4 } }""", "'size' must be a value")]
    [TestCase("""{ "problem": "wood", "method": "brent" }""", "wood, n = 4")]
    [TestCase("""{ "problem": "wood", "version": 2 }""", "version 2")]
    [TestCase("{\n\"problem\": wood }", "line 2")]
    [TestCase("problem wood", "problem wood")]
    public void MistakeIsFoundBeforeAnythingIsWritten(string text, string words)
    {
        using var folder = new TemporaryFolder();
        Invocation.Of("compare --out", folder.PathOf("out"), folder.Write("study", text)).AssertRefused(words);
        Assert.That(Directory.Exists(folder.PathOf("out")), Is.False);
    }

    [TestCase("gradient-methods.json", 191)]
    [TestCase("without-gradients.json", 505)]
    [TestCase("interval-searches.ini", 60)]
    [TestCase("quadratic.ini", 6)]
    public void ShippedStudyPlansItsRuns(string name, int runs) =>
        Assert.That(StudyPlanner.Plan(StudyFile.Read(Repository.Fixture("studies", name)), []).Runs, Has.Count.EqualTo(runs));

    [Test]
    public void FingerprintOfAStoredStudyStaysTheSame() =>
        Assert.That(StudyPlanner.Plan(StudyFile.Read(Repository.Fixture("studies", "quadratic.ini")), []).Fingerprint(), Does.StartWith("65cff9d3e41c8951"));

    private static List<Dictionary<string, string>> Rows(TemporaryFolder folder)
    {
        using var csv = new CsvReader(new StreamReader(folder.PathOf("results.csv")), CultureInfo.InvariantCulture);
        return [.. csv.GetRecords<object>().Select(row => ((IDictionary<string, object>)row).ToDictionary(field => field.Key, field => (string)field.Value))];
    }
}
