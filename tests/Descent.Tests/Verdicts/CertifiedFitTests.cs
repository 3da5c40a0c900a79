using System.Globalization;
using System.Text.RegularExpressions;
using Descent.Formulas;

namespace Descent.Tests.Verdicts;

/// <summary>
/// The default on NIST's certified regressions, typed as sums of squares, from both of NIST's starts.
/// </summary>
internal sealed partial class CertifiedFitTests
{
    private static IEnumerable<string> DataSets =>
        Directory.GetFiles(Repository.Fixture("data", "nist")).Select(path => Path.GetFileName(path)).Order();

    [Test]
    public void ConvergesToSixDigits(
        [ValueSource(nameof(DataSets))] string name,
        [Values("start 1", "start 2")] string start,
        [Values] bool showsResiduals)
    {
        string[] lines = File.ReadAllLines(Repository.Fixture("data", "nist", name));
        string model = Field(lines, "model").Split('=')[1];
        IEnumerable<string> squares =
            from line in lines.SkipWhile(line => line != "x,y").Skip(1)
            let cells = line.Split(',')
            select $"({cells[1]} - ({Abscissa().Replace(model, $"({cells[0]})")}))^2";
        double[] first = Numbers(Field(lines, start));
        IObjective objective = Formula.Parse(string.Join(" + ", squares)).Create(first.Length);

        Result result = showsResiduals
            ? Minimizer.Minimize(objective, first)
            : Minimizer.Minimize(new ValueAndGradientFunction(objective.Evaluate), first);

        using var all = Assert.EnterMultipleScope();
        Assert.That(result.Converged, result.Message);
        Assert.That(result.X, Is.EqualTo(Numbers(Field(lines, "certified values"))).Within(1e-4).Percent);
    }

    private static string Field(string[] lines, string key) =>
        lines.Single(line => line.StartsWith($"# {key}: ", StringComparison.Ordinal)).Split(": ")[1];

    private static double[] Numbers(string text) =>
        [.. text.Split(' ').Select(number => double.Parse(number, CultureInfo.InvariantCulture))];

    [GeneratedRegex(@"\bx\b")]
    private static partial Regex Abscissa();
}
