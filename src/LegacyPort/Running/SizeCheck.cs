using LegacyPort.Input;
using static System.FormattableString;

namespace LegacyPort.Running;

/// <summary>Tells whether the port can hold a problem, before anything is allocated or written.</summary>
internal static class SizeCheck
{
    public const int LargestN = 100_000_000;

    /// <summary>The largest n for which n × n fits the C's int.</summary>
    public const int LargestMatrixN = 46_340;

    private const double Gigabyte = 1e9;

    public static long MachineMemory => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <exception cref="InputException">n is beyond a limit, or needs more bytes than there are.</exception>
    public static void Require(DedomenaFile file, long memory)
    {
        Dedomena input = file.Values;
        int methodMatrices = input.Method switch
        {
            LegacyMethod.Dfp => 3,
            LegacyMethod.Bfgs => 6,
            _ => 0,
        };
        int matrices = input.Scaling ? methodMatrices + 1 : methodMatrices;
        if (input.N > (matrices > 0 ? LargestMatrixN : LargestN))
        {
            throw new InputException(file.LineOfN, "n", Invariant($"{input.N} is too large"), matrices > 0
                ? Invariant($"at most {LargestMatrixN} with DFP, BFGS or scaling, which keep n x n matrices")
                : Invariant($"at most {LargestN}"));
        }

        // At most 13 vectors for the method and 3 for the function; beside a matrix a few more do not count.
        double BytesFor(double n) => sizeof(double) * ((16 * n) + (matrices * n * n));
        if (BytesFor(input.N) > memory)
        {
            double doubles = (double)memory / sizeof(double);
            double fitting = matrices == 0 ? doubles / 16 : (Math.Sqrt(64 + (matrices * doubles)) - 8) / matrices;
            throw new InputException(
                file.LineOfN,
                "n",
                Invariant($"{input.N} needs {BytesFor(input.N) / Gigabyte:0.0#} GB of memory, ") +
                Invariant($"and this machine has {memory / Gigabyte:0.0#} GB"),
                Invariant($"at most {Math.Floor(fitting)} with these settings on this machine"));
        }
    }
}
