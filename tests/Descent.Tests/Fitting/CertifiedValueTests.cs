using Descent.Fitting;

namespace Descent.Tests.Fitting;

/// <summary>NIST's certified nonlinear regressions, from each of their starts and from none.</summary>
internal sealed class CertifiedValueTests
{
    private static IEnumerable<string> DataSets =>
        Directory.GetFiles(Repository.Fixture("data", "nist")).Select(path => Path.GetFileName(path)).Order();

    [Test]
    public void MatchesToNineDigits([ValueSource(nameof(DataSets))] string name, [Values] StartFrom start)
    {
        string[] lines = File.ReadAllLines(Repository.Fixture("data", "nist", name));
        string Field(string key) => lines.Single(line => line.StartsWith($"# {key}: ", StringComparison.Ordinal))
            .Split(": ")[1];
        double[] Values(string key) => Measurements.Numbers(Field(key), ' ');
        var data = Measurements.Columns(lines.SkipWhile(line => line != "x,y").Skip(1), "x", "y");
        var model = FitModel.Parse(Field("model"), data.Keys);
        double[] first = start == StartFrom.Nothing ? [] : Values(start == StartFrom.Far ? "start 1" : "start 2");

        FitResult fit = Fitter.Fit(model, data, new FitSettings { Start = model.Parameters.Zip(first).ToDictionary() });

        using var all = Assert.EnterMultipleScope();
        Assert.That(fit.Status, Is.EqualTo(StopReason.Converged));
        Assert.That(fit.X, Is.EqualTo(Values("certified values")).Within(1e-7).Percent);
        Assert.That(fit.StandardErrors, Is.EqualTo(Values("certified standard errors")).Within(1e-7).Percent);
        Assert.That(fit.SumOfSquares, Is.EqualTo(Values("certified sum of squares")[0]).Within(1e-7).Percent);
    }

    internal enum StartFrom
    {
        Nothing,
        Far,
        Near,
    }
}
