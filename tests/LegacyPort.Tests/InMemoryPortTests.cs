using System.Globalization;
using LegacyPort.Input;
using LegacyPort.Running;

namespace LegacyPort.Tests;

internal sealed class InMemoryPortTests
{
    [TestCase("manual-dfp", "DFP re J.txt")]
    [TestCase("broyden-rprop", "RPROP J.txt")]
    public void TheObserverSeesWhatTheReferenceWroteToItsJFile(string name, string file)
    {
        var seen = new List<string>();
        void Note(Iterate iterate) => seen.Add(iterate.Criterion.ToString("F6", CultureInfo.InvariantCulture));
        InMemoryPort.Run(
            DedomenaReader.ReadFile(Repository.Fixture("golden", name, "dedomena.txt")).Values,
            new RunOptions { Observer = Note });
        Assert.That(seen, Is.EqualTo(File.ReadAllLines(Repository.Fixture("golden", name, "expected", file))));
    }

    [Test]
    public void AnEndlessRunStopsAThousandIterationsAfterItsLowestValue()
    {
        var values = new List<double>();
        RunResult result = InMemoryPort.Run(
            DedomenaReader.Parse("v d 10 0.0001 n q 0 100 0.1 2 0.01").Values,
            new RunOptions { Observer = iterate => values.Add(iterate.Criterion) });
        Assert.That((result.End, result.Iterations), Is.EqualTo((RunEnd.Stalled, values.IndexOf(values.Min()) + 1000)));
    }

    [Test]
    public void TheObjectiveWorksAlone()
    {
        double[] start = InMemoryPort.StartPoint(LegacyFunction.Zakharov, 2);
        var objective = InMemoryPort.Objective(LegacyFunction.Zakharov, 2);
        var gradient = new double[2];
        objective.calculate_gradient(start, gradient);

        // At (10, 9) the weighted sum is 14.
        Assert.That(objective.calculate_cost_criterion(start), Is.EqualTo(38793));
        Assert.That((gradient[0], gradient[1]), Is.EqualTo((5522.0, 11022.0)));
    }
}
