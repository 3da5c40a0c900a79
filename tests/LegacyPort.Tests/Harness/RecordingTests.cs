using GoldenMaster.Checking;
using GoldenMaster.Running;
using static LegacyPort.Tests.Harness.Bench;

namespace LegacyPort.Tests.Harness;

internal sealed class RecordingTests
{
    [Test]
    public void AnEmptyRecordingIsNeverMade([Values] Ending ending, [Values("", " \n")] string text)
    {
        using var bench = new Bench();
        Assert.That(bench.Record(Writing(text, ending), force: true), Is.False);
        Assert.That(Directory.GetFileSystemEntries(bench.Case.Folder), Is.EqualTo([bench.Case.InputPath]));
    }

    [Test]
    public void OnlyFinishingOrTheSameEndingReplacesARecording([Values] Ending earlier, [Values] Ending later)
    {
        using var bench = new Bench();
        bench.Record(Writing("old\n", earlier));
        bool isAllowed = later == Ending.Finished || later == earlier;
        Assert.That(bench.Record(Writing("new\n", later)), Is.EqualTo(isAllowed));

        Subject kept = isAllowed ? Writing("new\n", later) : Writing("old\n", earlier);
        Assert.That(bench.Check(kept).Finding, Is.EqualTo(Finding.Match));
    }

    [Test]
    public void ForceReplacesARecordingWholeByAWorseOne()
    {
        using var bench = new Bench();
        bench.Record(Writing("old\n"));
        Assert.That(bench.Record(Writing("new\n", Ending.Failed, "K.txt"), force: true), Is.True);
        Assert.That(
            bench.Contents().Keys.Select(Path.GetFileName),
            Is.EquivalentTo(["dedomena.txt", "recording.json", "stdout", "K.txt"]));
    }

    [Test]
    public void AFailureHalfwayLeavesTheEarlierRecording()
    {
        using var bench = new Bench();
        bench.Record(Writing("old\n"));
        Dictionary<string, byte[]> before = bench.Contents();

        // The large J.txt is kept as J.txt.gz, so that the second file cannot be written.
        Outcome Clashing(string folder, Stream console)
        {
            Writing(Repeat("a\n", 5000))(folder, console);
            return Writing("b\n", file: "J.txt.gz")(folder, console);
        }

        Assert.That(() => bench.Record(Clashing), Throws.InstanceOf<IOException>());
        Assert.That(bench.Contents(), Is.EquivalentTo(before));
    }
}
