using System.Globalization;
using System.Text.Json;
using System.Xml.Linq;
using Descent.Cli.Fitting;

namespace Descent.Cli.Tests.Fitting;

internal sealed class FitCommandTests
{
    private const string Decay = "count = a*exp(-k*t) + c";

    private static readonly string DecayFile = Repository.Fixture("data", "decay.csv");

    [Test]
    public void SummarisesAsAScientistWould()
    {
        Invocation run = Fit(Decay);

        Assert.That((run.ExitCode, run.Error), Is.EqualTo((0, "")));
        Assert.That(run.Out, Does.Contain("count = column 2 (count), t = column 1 (t (s))"));
        Assert.That(run.Out, Does.Match(@"\na +1013\.7 +8\.1 +997\.1 to 1030\.3\r?\n"));
        Assert.That(run.Out, Does.Match(@"\nk +0\.361 +0\.674\r?\n"));
        Assert.That(run.Out, Does.Match(@"\nreduced chi-squared +114\.2\r?\n"));
    }

    // The expected values here and below are SciPy's.
    [Test]
    public void JsonHasTheUsualFieldsAndTheErrors()
    {
        Invocation run = Fit(Decay, "--sigma error --absolute-sigma --json");

        using var all = Assert.EnterMultipleScope();
        Assert.That(run.Status, Is.EqualTo("converged"));
        Assert.That((run.Number("rows"), run.Number("degreesOfFreedom")), Is.EqualTo((30, 27)));
        Assert.That(run.Json.GetProperty("variables").GetRawText(), Is.EqualTo("""["a","c","k"]"""));
        Assert.That(run.Number("f"), Is.EqualTo(22.0870966889).Within(1e-8));
        Assert.That(run.X, Is.EqualTo([1014.053645, 51.13436804, 0.1024015903]).Within(1e-5).Percent);
        Assert.That(run.Json.GetProperty("standardErrors")[2].GetDouble(), Is.EqualTo(0.002654272538).Within(1e-10));
        Assert.That(run.Json.GetProperty("covariance")[0][1].GetDouble(), Is.EqualTo(10.66604276).Within(1e-6));
    }

    [TestCase("--fix c=60", "fixed")]
    [TestCase("--fix c --start 900,60,0.2 --local", "fixed")]
    [TestCase("--lower c=60 --start k=0.1 --global", "on-bound")]
    public void AHeldParameterGetsNoError(string options, string status)
    {
        Invocation run = Fit(Decay, $"{options} --json");

        Assert.That(run.X, Is.EqualTo([1010.883717, 60, 0.1055470425]).Within(1e-5).Percent);
        Assert.That(run.Json.GetProperty("standardErrors")[1].ValueKind, Is.EqualTo(JsonValueKind.Null));
        Assert.That(run.Json.GetProperty("parameterStatus")[1].GetString(), Is.EqualTo(status));
    }

    [Test]
    public void SigmaMayBeAFormula()
    {
        // The column holds this root, rounded.
        Invocation run = Fit(Decay, "--sigma sqrt(count) --json");
        Assert.That(run.X, Is.EqualTo([1014.053645, 51.13436804, 0.1024015903]).Within(0.2).Percent);
    }

    [Test]
    public void ReadsAFileWithoutAHeaderAndCountsWhatItLeavesOut()
    {
        using var folder = new TemporaryFolder();
        string file = folder.Write("line.txt", "1 3\n2 5\n3 NA\n4 9\n5 11\n6 60\n7 15\n8 17\n");

        Invocation run = Invocation.Of("fit --json --loss cauchy --model y=a*x+b", file);

        Assert.That(run.X, Is.EqualTo([2.0, 1.0]).Within(1e-6));
        Assert.That((run.Number("rows"), run.Number("rowsLeftOut")), Is.EqualTo((7, 1)));
        Assert.That(run.Error, Does.Contain("Left out 1 row"));
    }

    [TestCase("count = a*exp(-k*t) + eror", "close to the name of column 3 (error)")]
    [TestCase("count = a*exp(-k*time) + c", "close to the name of column 1 (t (s))")]
    [TestCase("count = a*b*exp(-k*t) + c", "cannot tell a and b apart")]
    [TestCase("count = a*exp(-k*t) + e*t", "'e' is the constant")]
    public void Warns(string model, string words) => Assert.That(Fit(model).Error, Does.Contain(words));

    [Test]
    public void AColumnMayHaveTheNameOfAFunction()
    {
        using var folder = new TemporaryFolder();
        string file = folder.Write("beer.csv", "Conc,Abs\n1,3\n2,5\n3,7\n");
        Assert.That(Invocation.Of("fit --json --model abs=a*conc+b", file).X, Is.EqualTo([2.0, 1.0]).Within(1e-9));
    }

    [Test]
    public void WarnsWhereAColumnHidesTheConstantE()
    {
        using var folder = new TemporaryFolder();
        string file = folder.Write("cell.csv", "x,y,E\n1,3,1\n2,5,4\n3,7,9\n");
        Assert.That(Invocation.Of("fit --model y=a*e^(k*x)", file).Error, Does.Contain("'e' is column 3 (E)"));
    }

    [Test]
    public void NamesAnotherAnswerWithTheSameCurve() =>
        Assert.That(Fit("count = a*exp(-k^2*t) + c").Out, Does.Match("fits equally well: .*k = -0.320794"));

    [Test]
    public void AFitThatStopsShortExitsWithOneAndGivesNoErrors()
    {
        Invocation run = Fit(Decay, "--start 1,1,1 --max-iterations 1");
        Assert.That(run.ExitCode, Is.EqualTo(1));
        Assert.That(run.Out, Does.StartWith("Stopped short (iteration-limit)").And.Not.Contain(" to "));
    }

    [TestCase("cont = a*t", "", "The columns of")]
    [TestCase("count = t", "", "no parameters")]
    [TestCase("log(count - 50) = a*t", "", "line 23: log(count - 50) is NaN")]
    [TestCase("count = a*log(k*t)", "", "line 2: the model is")]
    [TestCase(Decay, "--sigma t", "line 2: column 1 (t (s)) is 0")]
    [TestCase(Decay, "--sigma eror", "Did you mean 'error'?")]
    [TestCase(Decay, "--absolute-sigma", "needs --sigma")]
    [TestCase(Decay, "--start q=1", "'q' is not among")]
    [TestCase(Decay, "--fix c", "give c a value")]
    [TestCase(Decay, "--lower k=2 --upper k=1", "No value of k")]
    [TestCase(Decay, "--loss hubert", "Did you mean 'huber'?")]
    [TestCase(Decay, "--loss-scale 2", "needs a robust --loss")]
    [TestCase(Decay, "--local", "a start is needed for k")]
    public void RefusesBadInput(string model, string options, string words) => Fit(model, options).AssertRefused(words);

    [Test]
    public void NeverOverwritesItsData()
    {
        using var folder = new TemporaryFolder();
        string file = folder.Write("data.csv", File.ReadAllText(DecayFile));
        Invocation.Of("fit --model", Decay, file, "--out", file).AssertRefused("would be overwritten");
        Assert.That(File.ReadAllText(file), Is.EqualTo(File.ReadAllText(DecayFile)));
    }

    [Test]
    public void WritesFittedValuesAndResiduals()
    {
        using var folder = new TemporaryFolder();
        string table = folder.PathOf("fitted.csv");

        Fit("count = a*t", "", "--out", table);
        Fit(Decay, "", "--out", table);

        string[] lines = File.ReadAllLines(table);
        var first = lines[1].Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture));
        Assert.That((lines.Length, lines[0]), Is.EqualTo((31, "line,t,count,fitted,residual")));
        Assert.That(first, Is.EqualTo([2, 0, 1062, 1066.43484, -4.43484]).Within(1e-4));
    }

    [TestCase(Decay, "t (s)", 2)]
    [TestCase("count = a*error^2 + b*t", "fitted value", 3)]
    [TestCase("count = a", "line", 2)]
    public void DrawsDataCurveBandAndResiduals(string model, string axis, int panels)
    {
        using var folder = new TemporaryFolder();

        Fit(model, "", "--plot", folder.PathOf("fit.svg"));

        XElement chart = XElement.Load(folder.PathOf("fit.svg"));
        var texts = chart.Descendants().Where(part => part.Name.LocalName == "text").Select(text => text.Value);
        Assert.That(texts, Is.SupersetOf([axis, "data", "fitted curve", "95% band", "residual"]));
        Assert.That(chart.Elements().Count(part => part.Name.LocalName == "svg"), Is.EqualTo(panels));
    }

    [TestCase(1.23456, 0.0996, "1.23", "0.10")]
    [TestCase(12345.6, 234, "12350", "230")]
    [TestCase(-0.0004, 0.25, "0.00", "0.25")]
    [TestCase(1.8512e-7, 2.34e-8, "1.85e-7", "0.23e-7")]
    [TestCase(6.02214e23, 3.1e19, "6.02214e23", "0.00031e23")]
    [TestCase(3.0000000000000004, 2.3e-17, "3", "2.3e-17")]
    [TestCase(2, 0, "2", "0")]
    public void RoundsAValueToItsError(double value, double error, string valueText, string errorText)
    {
        var rounded = new RoundedEstimate(value, error);
        Assert.That((rounded.Write(value), rounded.Error), Is.EqualTo((valueText, errorText)));
    }

    private static Invocation Fit(string model, string options = "", params string[] more) =>
        Invocation.Of($"fit {options}", [DecayFile, "--model", model, .. more]);
}
