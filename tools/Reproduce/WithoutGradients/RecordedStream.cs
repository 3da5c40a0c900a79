namespace Reproduce.WithoutGradients;

/// <summary>Keeps a generator's draws, so that a thousand runs can begin far into it.</summary>
internal sealed class RecordedStream(IEnumerable<double> draws)
{
    private readonly IEnumerator<double> source = draws.GetEnumerator();
    private readonly List<double> recorded = [];

    public Func<double> From(int offset) => () =>
    {
        while (recorded.Count <= offset && source.MoveNext())
        {
            recorded.Add(source.Current);
        }

        return recorded[offset++];
    };
}
