namespace Descent.Formulas.Evaluation;

/// <summary>
/// A vector with an entry for each time that a sweep passes a watched node. Each node's entries lie together,
/// so forward and reverse sweeps agree on the order.
/// </summary>
internal sealed class WatchTable
{
    private readonly int[] starts;
    private readonly int[] next;

    /// <summary>Takes the number of entries of each watched node.</summary>
    public WatchTable(int[] counts)
    {
        starts = new int[counts.Length + 1];
        for (int watch = 0; watch < counts.Length; watch++)
        {
            starts[watch + 1] = starts[watch] + counts[watch];
        }

        next = [.. starts];
        Entries = new double[starts[^1]];
        Record = (watch, numbers) => numbers.CopyTo(Advance(watch, numbers.Length));
        Replay = (watch, numbers) => Advance(watch, numbers.Length).CopyTo(numbers);
    }

    public double[] Entries { get; }

    /// <summary>Copies what a sweep shows into the entries.</summary>
    public Watcher Record { get; }

    /// <summary>Replaces what a sweep shows with the entries.</summary>
    public Watcher Replay { get; }

    /// <summary>The number of entries of each watched node, which takes one sweep.</summary>
    public static int[] Count(Plan plan, ReverseMode sweeps)
    {
        int[] counts = new int[plan.WatchCount];
        sweeps.Value([], (watch, numbers) => counts[watch] += numbers.Length);
        return counts;
    }

    public Span<double> Of(int watch) => Entries.AsSpan(starts[watch]..starts[watch + 1]);

    /// <summary>Readies the table for a sweep.</summary>
    public void Rewind() => starts.CopyTo(next, 0);

    private Span<double> Advance(int watch, int count)
    {
        Span<double> entries = Entries.AsSpan(next[watch], count);
        next[watch] += count;
        return entries;
    }
}
