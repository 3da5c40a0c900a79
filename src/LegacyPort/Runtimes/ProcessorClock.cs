using System.Diagnostics;

namespace LegacyPort.Runtimes;

/// <summary>
/// Seconds of processor time. Asking the system at every iteration would cost a fifth of a small problem's run,
/// so it is asked once a millisecond and the wall clock fills the gaps.
/// </summary>
internal sealed class ProcessorClock
{
    private static readonly TimeSpan Gap = TimeSpan.FromMilliseconds(1);

    private long askedAt;
    private TimeSpan answer;
    private double latest;

    public double Seconds()
    {
        TimeSpan since = Stopwatch.GetElapsedTime(askedAt);
        if (since >= Gap)
        {
            answer = Environment.CpuUsage.TotalTime;
            askedAt = Stopwatch.GetTimestamp();
            since = TimeSpan.Zero;
        }

        latest = Math.Max(latest, (answer + since).TotalSeconds);
        return latest;
    }
}
