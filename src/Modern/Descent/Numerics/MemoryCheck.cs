using static System.FormattableString;

namespace Descent.Numerics;

internal static class MemoryCheck
{
    // The rest is left to the runtime, the objective and other programs.
    private const double UsableShare = 0.6;

    // Asking the collector costs more than a small run.
    private const double AlwaysFits = 1e6;

    // What the leanest methods keep, with the start and the result.
    private const double VectorsOfARun = 12;

    public static void RequireRun(int size, string what) => Require(VectorsOfARun * size, what, "Choose a smaller size.");

    /// <summary>Refuses a run before it allocates what it cannot have.</summary>
    public static void Require(double doubles, string what, string advice)
    {
        if (doubles <= AlwaysFits)
        {
            return;
        }

        double needed = doubles * sizeof(double), usable = UsableShare * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (needed > usable)
        {
            throw Refusal.Of(Invariant($"{what} needs {needed / 1e9:F1} GB of memory, and {usable / 1e9:F1} GB can be used. {advice}"));
        }
    }
}
