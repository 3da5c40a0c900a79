using Descent.Cli.Charts;
using Descent.Cli.Options;
using Descent.Cli.Solving;
using Descent.Cli.Studies;

namespace Descent.Cli.Tests.Studies;

internal sealed class StandingsTests
{
    private static readonly Request Wood = Request.Empty.With(ObjectiveFlags.Problem, "wood");

    [Test]
    public void ScoreAveragesOverSizesAndThenOverFunctions()
    {
        var standings = new Standings(
            Measure.Seconds,
            [Run("a", "p", 1, 1), Run("b", "p", 1, 2), Run("a", "p", 2, 5), Run("b", "p", 2, 4), Run("a", "q", 1, 1), Run("b", "q", 1, 0.1, "time-limit")]);
        Assert.That(standings.Ranking.Select(standing => (standing.Contender.Name, standing.Score)), Is.EqualTo(new[] { ("a", 0.625), ("b", 0.875) }));
        Assert.That(standings.RatiosToBest(standings.Ranking[1].Contender, Measure.Seconds), Is.EqualTo(new[] { 2, 1, double.PositiveInfinity }));
    }

    [Test]
    public void BreakEvenIsTheRatioOfTheCostsOfAnIteration()
    {
        IEnumerable<RunRecord> runs = Enumerable.Range(1, 3).SelectMany(size => new[]
        {
            Run("polak-ribiere", "p", size, seconds: 3 * 10 * size) with { Iterations = 10 * size },
            Run("rprop", "p", size, seconds: 50) with { Iterations = 50 },
        });
        Assert.That(new Standings(Measure.Seconds, runs).RpropBreakEven()!.Ratio, Is.EqualTo(3).Within(1e-9));
    }

    private static RunRecord Run(string method, string function, int size, double seconds, string status = "converged") =>
        new(new PlannedRun(1, new Contest(function, size, ""), new Contender(method, Pen.Numbered(0)), new Dictionary<string, string>(), Wood, Cli.Solving.Target.Of(Wood), true), status, "") { Seconds = seconds };
}
