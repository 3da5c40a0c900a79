using Reproduce;
using Reproduce.Reports;
using Reproduce.WithoutGradients;

namespace Descent.Tests.Reproduction;

internal sealed class ReplayTests
{
    private static readonly string Folder = Repository.Fixture("published");

    private static IEnumerable<Contest> Contests => DefaultsComparison.Contests;

    [Test]
    public void ExactlyTheReproducibleRowsOfTheThesisAgree()
    {
        List<Replayed> rows = StochasticReplay.Run(Folder);
        IEnumerable<Replayed> unexpected = rows.Where(row => row.Agrees != (row.Row["reproduced"] == "yes"));
        Assert.That(unexpected.Select(row => row.ToString()), Is.Empty);
        Assert.That(rows.Count(row => row.Agrees), Is.EqualTo(1119));
        Assert.That(rows.Count(row => row.Agrees && row.Row["offset_basis"] == "fitted"), Is.EqualTo(722));
    }

    [Test]
    public void EveryIntervalAndCountAgrees() =>
        Assert.That(IntervalReplay.Run(Folder), Has.Count.EqualTo(55).And.All.Property("Agrees").True);

    [Test]
    public void EveryRunOnTheQuadraticAgrees() =>
        Assert.That(QuadraticReplay.Run(Folder), Has.Count.EqualTo(14).And.All.Property("Agrees").True);

    [Test]
    public void GeneratorsGiveTheirKnownDraws()
    {
        Assert.That(MatlabUniform.Draws().First(), Is.EqualTo(0.9501292851471754));
        Assert.That(MatlabUniform.Draws().ElementAt(99_999), Is.EqualTo(0.20804583290647108));
        Assert.That(MatlabNormal.Draws().ElementAt(1062), Is.EqualTo(-3.0291181630586856).Within(1e-15));
        Assert.That(MatlabNormal.Draws().ElementAt(99_999), Is.EqualTo(0.26697757263077293));
    }

    [TestCase("0.1496", 0.14964, true)]
    [TestCase("0.1496", 0.14966, false)]
    [TestCase("3.5942e-05", 3.59426e-5, false)]
    [TestCase("1", 1.0001, false)]
    [TestCase("0", 1e-30, false)]
    [TestCase("1..1.5", 1.2, true)]
    [TestCase("NaN", 1, false)]
    public void FiguresMatchToHalfTheLastDigit(string printed, double value, bool matches) =>
        Assert.That(Replayed.Matches(printed, value), Is.EqualTo(matches));

    [TestCaseSource(nameof(Contests))]
    public void DefaultsBeatTheTunedFigure(Contest contest) =>
        Assert.That(contest.Median(sigma: 0), Is.LessThan(contest.Published));
}
