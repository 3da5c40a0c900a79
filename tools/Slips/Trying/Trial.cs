using GoldenMaster.Recordings;
using GoldenMaster.Running;
using LegacyPort.Input;
using LegacyPort.Running;
using LegacyPort.Runtimes;
using Slips.Making;

namespace Slips.Trying;

/// <summary>One input: what the port does with it, and whether a slip changes that.</summary>
internal sealed class Trial
{
    /// <summary>A slip is taken to have made the run endless when it needs this many times the steps.</summary>
    private const long Patience = 100;

    private readonly SlippedPort port;
    private readonly Dedomena input;
    private readonly RunOptions options;
    private readonly List<int> prints;
    private readonly bool[] reached;

    /// <param name="isEndless">Whether to end the run where a recording of it ends.</param>
    /// <param name="stepLimit">Beyond this the run counts as stopped.</param>
    public Trial(SlippedPort port, Dedomena input, CRuntime runtime, bool isEndless, long stepLimit)
    {
        this.port = port;
        this.input = input;
        options = new RunOptions { Runtime = runtime, Observer = isEndless ? EndAfterTheRecordedPart : null };
        using var log = new PrintLog(expected: null);
        Ending = Run(slip: null, stepLimit, log, _ => log);
        prints = log.Hashes;
        Bytes = log.Bytes;
        Steps = Switchboard.Steps;
        reached = Switchboard.Reached;
    }

    public Ending Ending { get; }

    public long Steps { get; }

    public long Bytes { get; }

    /// <summary>A quick look, in memory. The harness may yet forgive the difference, as it does a NaN's sign.</summary>
    public bool Shows(Slip slip)
    {
        if (!reached[slip.Site])
        {
            return false;
        }

        using var log = new PrintLog(prints);
        return Run(slip, Patience * Steps, log, _ => log) != Ending || !log.Hashes.SequenceEqual(prints);
    }

    /// <summary>The port with a slip, or with none, as a program for the harness.</summary>
    public Subject AsProgram(Slip? slip) => (folder, console) =>
    {
        var files = new List<Stream>();
        Stream Open(string name)
        {
            files.Add(File.Create(Path.Combine(folder, name)));
            return files[^1];
        }

        Ending ending = Run(slip, Patience * Steps, console, Open);
        files.ForEach(file => file.Dispose());
        return new Outcome(ending);
    };

    private static void EndAfterTheRecordedPart(Iterate iterate)
    {
        if (iterate.Iteration > RecordingWriter.LinesOfAStoppedRun)
        {
            throw new OperationCanceledException();
        }
    }

    private Ending Run(Slip? slip, long stepLimit, Stream console, Func<string, Stream> open)
    {
        try
        {
            RunResult result = port.Run(slip, stepLimit, input, options, new Host(options.Runtime, console, open));
            return result.End == RunEnd.Finished ? Ending.Finished : Ending.Failed;
        }
        catch (OperationCanceledException)
        {
            return Ending.Failed;
        }
        catch (TimeoutException)
        {
            return Ending.Stopped;
        }
        catch (Exception error) when (error is IndexOutOfRangeException or ArgumentException or ArithmeticException)
        {
            return Ending.Crashed;
        }
    }
}
