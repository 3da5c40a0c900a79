using LegacyPort.Output;
using LegacyPort.Running;
using LegacyPort.Runtimes;

namespace Slips.Trying;

/// <summary>Passes each print of a run straight on to a stream. Its clock stands still.</summary>
internal sealed class Host(CRuntime runtime, Stream console, Func<string, Stream> open) : IRunHost
{
    public Printer StandardOutput { get; } = new(console, "standard output", runtime, flushEachPrint: true);

    public Printer Open(string fileName) => new(open(fileName), fileName, runtime, flushEachPrint: true);

    public double Clock() => 0;

    public void WaitForKey()
    {
    }
}
