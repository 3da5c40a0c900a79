using LegacyPort.Runtimes;
using Reproduce.ThesisTables;

namespace LegacyPort.Tests;

internal sealed class ThesisTableTests
{
    private static readonly string Folder = Repository.Fixture("published");

    [TestCaseSource(typeof(CRuntime), nameof(CRuntime.All))]
    public void QuickRowsGiveTheCountsOfTheC(CRuntime runtime)
    {
        var replay = ThesisTableReplay.Run(Folder, runtime, Extent.Quick);
        Assert.That(replay.Rows, Has.Count.GreaterThan(100));
        Assert.That(replay.Faults, Is.Empty);
    }

    // Runs this long are sensitive to the last bit: the reference gives neither count.
    [TestCase("r f 200 0.0001 n c 200 100 0.1 2 0.01", ExpectedResult = 5294)]
    [TestCase("d s 500 0.0001 n c 0 100 0.1 2 0.01", ExpectedResult = 9352)]
    public int? LongRowsGiveThePrintedCountInTheOldRuntime(string input) =>
        ThesisRow.Load(Folder, CRuntime.WindowsXp).Single(row => row.Input == input).Replay();
}
