using Descent.Cli.Charts;
using Descent.Cli.Options;
using Descent.Cli.Studies;

namespace Descent.Cli.Tests.Studies;

internal sealed class StandingsTests
{
    private static readonly Request Wood = Request.Empty.With(ObjectiveFlags.Problem, "wood");

    [Test]
    public void ScoreAveragesOverSizesAndThenOverFunctions()
    {
        RunRecord[] runs =
        [
            Run("a", "p", 1, 1), Run("b", "p", 1, 2),
            Run("a", "p", 2, 5), Run("b", "p", 2, 4),
            Run("a", "q", 1, 1), Run("b", "q", 1, 0.1, "time-limit"),
        ];
        var standings = new Standings(Measure.Seconds, runs);
        Assert.That(
            standings.Ranking.Select(standing => (standing.Contender.Name, standing.Score)),
            Is.EqualTo([("a", 0.625), ("b", 0.875)]));
        Assert.That(
            standings.RatiosToBest(standings.Ranking[1], Measure.Seconds), Is.EqualTo([2, 1, double.PositiveInfinity]));
    }

    [Test]
    public void SeedsDoNotSwellTheConvergedCount()
    {
        RunRecord[] runs =
        [
            Run("a", "p", 1, 1), Run("a", "q", 1, 1),
            Run("b", "p", 1, 2), Run("b", "p", 1, 2), Run("b", "q", 1, 2), Run("b", "q", 1, 2, "time-limit"),
        ];
        Assert.That(
            new Standings(Measure.Seconds, runs).Ranking.Select(standing => standing.Converged),
            Is.EqualTo(["2 of 2", "1.5 of 2"]));
    }

    [Test]
    public void InfeasibleRunDoesNotWinByItsLowerValue()
    {
        RunRecord[] runs =
        [
            Run("cheat", "p", 1, 1, "iteration-limit") with { Value = 0, IsFeasible = false },
            Run("fair", "p", 1, 1, "iteration-limit") with { Value = 5 },
        ];
        Assert.That(new Standings(Measure.F, runs).Ranking[0].Contender.Name, Is.EqualTo("fair"));
    }

    [Test]
    public void BreakEvenIsTheRatioOfTheCostsOfAnIteration()
    {
        IEnumerable<RunRecord> runs = Enumerable.Range(1, 3).SelectMany(size => new[]
        {
            Run("polak-ribiere", "p", size, seconds: 3 * 10 * size) with { Iterations = 10 * size },
            Run("rprop", "p", size, seconds: 50) with { Iterations = 50 },
        });
        Assert.That(BreakEven.Of(new Standings(Measure.Seconds, runs))!.Ratio, Is.EqualTo(3).Within(1e-9));
    }

    private static RunRecord Run(string method, string function, int size, double seconds, string status = "converged")
    {
        var contender = new Contender(method, Pen.Numbered(0));
        var plan = new PlannedRun(new Contest(function, size, ""), contender, Wood, Cli.Solving.Target.Of(Wood));
        return new RunRecord(plan, status, "") { Seconds = seconds };
    }
}
