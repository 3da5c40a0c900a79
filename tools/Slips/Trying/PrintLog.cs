namespace Slips.Trying;

/// <summary>Keeps a hash of each write of a run, and cancels it at the first that another run lacks.</summary>
/// <param name="expected">The other run's hashes; null to compare with none.</param>
internal sealed class PrintLog(List<int>? expected) : MemoryStream
{
    public List<int> Hashes { get; } = [];

    public long Bytes { get; private set; }

    public override void Write(byte[] buffer, int offset, int count)
    {
        var hash = new HashCode();
        hash.AddBytes(buffer.AsSpan(offset, count));
        Hashes.Add(hash.ToHashCode());
        Bytes += count;
        if (expected is not null && (Hashes.Count > expected.Count || Hashes[^1] != expected[Hashes.Count - 1]))
        {
            throw new OperationCanceledException();
        }
    }
}
