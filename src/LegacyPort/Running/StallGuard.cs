namespace LegacyPort.Running;

/// <summary>Counts the iterations since the last new lowest value, to end runs that would fill the disk.</summary>
internal sealed class StallGuard(int limit)
{
    private double lowest;
    private long sinceLowest;

    public bool LimitReached => limit > 0 && sinceLowest >= limit;

    public string Cause => FormattableString.Invariant(
        $"stalled: {limit} iterations in a row without a new lowest value (the lowest is {lowest:G6})");

    public void Start(double value) => lowest = value;

    public void Record(double value)
    {
        if (value < lowest)
        {
            lowest = value;
            sinceLowest = 0;
        }
        else
        {
            sinceLowest++;
        }
    }
}
