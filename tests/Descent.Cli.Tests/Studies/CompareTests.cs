using System.Runtime.InteropServices;
using System.Xml.Linq;

namespace Descent.Cli.Tests.Studies;

[SetCulture("de-DE")]
internal sealed class CompareTests
{
    [Test]
    public void WritesRowsAReportAndCharts()
    {
        using var study = new StudySpace();
        Invocation run = study.Compare("--problem dixon-price --size 4,6 --method bfgs,rprop --rank-by evaluations");
        string[] charts = Directory.GetFiles(study.Out, "*.svg");
        using var all = Assert.EnterMultipleScope();
        Assert.That(run.ExitCode, Is.Zero);
        Assert.That(run.Out, Does.Contain("1  bfgs   0.50  2 of 2 converged"));
        Assert.That(study.Cells("method", "size"), Is.EqualTo("bfgs 4,rprop 4,bfgs 6,rprop 6".Split(',')));
        Assert.That(study.Cells("status"), Is.All.EqualTo("converged"));
        Assert.That(charts.Select(chart => XElement.Load(chart).Name.LocalName), Has.Exactly(9).EqualTo("svg"));
        Assert.That(study.Report.Split("<svg").Length - 1, Is.EqualTo(charts.Length));
        Assert.That(study.Report, Does.Not.Contain("src=").And.Not.Contain("href="));
    }

    [Test]
    public void ReportStatesHowItsRunsWereMade()
    {
        using var study = new StudySpace();
        study.Compare("--problem wood --method lbfgs,rprop --tolerance 0.25 --set memory=3 --max-iterations 5");
        string[] facts =
        [
            "(-3, -1, -3, -1)", "Tolerance: 0.25", "For lbfgs: memory = 3", "max-iterations: 5", "time-limit: 10",
            "Made by descent 1.", RuntimeInformation.ProcessArchitecture.ToString(),
        ];
        Assert.That(facts, Is.All.Matches<string>(study.Report.Contains));
    }

    [Test]
    public void FailuresAreRowsAndRankLast()
    {
        using var study = new StudySpace();
        Invocation run =
            study.Compare("--problem rosenbrock --method steepest-descent,brent,bfgs --max-iterations 100");
        Assert.That(study.Cells("status"), Is.EqualTo("iteration-limit refused converged".Split(' ')));
        Assert.That(run.Out, Does.Match(@"1  bfgs +0\.33.*\s+2  steepest-descent +1\.00.*\s+2  brent +1\.00"));
    }

    [Test]
    public void SweepReachesOnlyTheMethodsThatHaveTheSetting()
    {
        using var study = new StudySpace();
        study.Compare("--problem quadratic --sweep sigma=0.1,0.4 --max-iterations 20");
        var runs = study.Cells("method").CountBy(method => method).ToDictionary();
        Assert.That((runs["bfgs"], runs["step-splitting"], runs["spsa"]), Is.EqualTo((2, 1, 1)));
        Assert.That(runs, Does.Not.ContainKey("brent"));
    }

    [Test]
    public void UsersTextStaysText()
    {
        using var study = new StudySpace();
        study.Compare("--method bfgs", "--formula=-1+(x-2)^2 # <b>α</b>", "--title", "<script>1</script>");
        Assert.That(study.Cells("problem")[0], Does.StartWith("'-1+"));
        Assert.That(study.Report, Does.Not.Contain("<script>").And.Not.Contain("<b>").And.Contain("&lt;script&gt;"));
    }

    [Test]
    public void InfeasibleRunIsAFailureAlsoWhenResumed()
    {
        using var study = new StudySpace();
        string file = study.Write("s.ini", """
            formula = x^2 + y^2
            subject-to = x >= 1 ; a wall
            subject-to = y >= 2
            rank-by = f
            [case]
            method = sqp
            [case]
            method = lbfgs
            max-iterations = 0
            """);
        foreach (string error in new[] { "", "Resuming: 2 of 2" })
        {
            Invocation run = study.Compare("", file);
            using var all = Assert.EnterMultipleScope();
            Assert.That(run.Error, Does.StartWith(error));
            Assert.That(study.Cells("method", "feasible"), Is.EqualTo(["sqp yes", "lbfgs no"]));
            Assert.That(study.Report, Does.Contain("<td class=\"failed\">iteration-limit (infeasible)"));
        }
    }

    [Test]
    public void HugeStudyIsCountedAndRefused()
    {
        using var study = new StudySpace();
        string values = string.Join(',', Enumerable.Range(1, 300));
        string sweeps = $"--sweep memory={values} --sweep restart={values} --sweep tolerance={values}";
        study.Compare($"--problem wood --method lbfgs {sweeps}").AssertRefused("27,000,000 runs, and the limit is");
        study.Compare($"--problem wood --method spsa --seeds 10000 --sweep noise={values}").AssertRefused("3,000,000");
        Assert.That(study.Out, Does.Not.Exist);
    }
}
