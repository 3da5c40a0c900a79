using GoldenMaster;
using LegacyPort.Command;
using Reproduce.ThesisTables;

namespace LegacyPort.Tests;

internal sealed class GoldenTests
{
    /// <summary>The port in this process, interrupted after about so many iterations.</summary>
    public static Harness Port(int iterations = int.MaxValue) => new(
        (folder, output) =>
        {
            using var bound = new CancellationTokenSource();
            double Clock()
            {
                if (--iterations == 0)
                {
                    bound.Cancel();
                }

                return 0;
            }

            var surroundings = new Surroundings(folder, Stream.Null, output, TextWriter.Null) { Clock = Clock, Interruption = bound.Token };
            return NeuronCommand.Run([], surroundings) == 0 ? Ending.Finished : Ending.Failed;
        },
        TextWriter.Null);

    private static IEnumerable<string?> Cases() => Harness.Cases(Repository.Fixture("golden")).Select(Path.GetFileName);

    [TestCaseSource(nameof(Cases))]
    public void PortWritesWhatTheReferenceWrote(string name)
    {
        string folder = Repository.Fixture("golden", name);
        Harness port = GoldenMaster.Recording.Load(folder).Ending == Ending.Stopped ? Port(iterations: 5000) : Port();
        Assert.That(port.FirstDifference(folder, 0), Is.Null);
    }

    [Test]
    public void QuickThesisRowsGiveTheReferenceCounts()
    {
        using var report = new StringWriter();
        Assert.That(ThesisTableReplay.Run(Repository.Fixture("published"), all: false, report), Is.True, report.ToString());
    }
}
