namespace Slips;

/// <summary>Chooses which slip the recompiled modules make. It serves one run at a time.</summary>
public static class Switchboard
{
    private static int chosenSite;
    private static int chosenVariant;
    private static long stepLimit;

    /// <summary>The sites that the run has passed.</summary>
    internal static bool[] Reached { get; private set; } = [];

    /// <summary>How often it has passed one: a measure of its cost that does not depend on the machine.</summary>
    internal static long Steps { get; private set; }

    /// <summary>Called at each site.</summary>
    /// <returns>The variant to evaluate there, or 0 for the original.</returns>
    /// <exception cref="TimeoutException">The run has used up its steps.</exception>
    public static int At(int site)
    {
        if (++Steps > stepLimit)
        {
            throw new TimeoutException();
        }

        Reached[site] = true;
        return site == chosenSite ? chosenVariant : 0;
    }

    internal static void Begin(int siteCount, Slip? slip, long steps)
    {
        chosenSite = slip?.Site ?? -1;
        chosenVariant = slip?.Variant ?? 0;
        stepLimit = steps;
        Steps = 0;
        Reached = new bool[siteCount];
    }
}
