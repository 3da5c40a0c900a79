using System.Runtime.InteropServices;
using Descent;
using Descent.Numerics;

namespace Benchmarks.Peers;

/// <summary>L-BFGS-B 3.0 of Zhu, Byrd, Lu, Nocedal and Morales with six pairs, stopped by our rule.</summary>
internal static partial class LbfgsB
{
    private const string Library = "liblbfgsb.so.0";
    private const int Memory = 6;

    // The routine's code for a variable with both bounds, and the length of its strings.
    private const int BothBounds = 2;
    private const int TextLength = 60;

    public static bool IsInstalled => NativeLibrary.TryLoad(Library, out _);

    public static Outcome Minimize(IObjective objective, double[] start, Bounds bounds, double tolerance)
    {
        int n = start.Length;
        double[] x = [.. start];
        double[] lower = [.. Enumerable.Range(0, n).Select(bounds.Lower)];
        double[] upper = [.. Enumerable.Range(0, n).Select(bounds.Upper)];
        int[] kinds = [.. Enumerable.Repeat(BothBounds, n)];
        double[] gradient = new double[n];
        double[] projected = new double[n];
        double value = 0;

        // The sizes of the work areas are those that the routine's own description gives.
        double[] work = new double[(2 * Memory + 5) * n + 11 * Memory * Memory + 8 * Memory];
        int[] indices = new int[3 * n];
        byte[] savedText = new byte[TextLength];
        int[] savedFlags = new int[4];
        int[] savedIntegers = new int[44];
        double[] savedNumbers = new double[29];
        byte[] task = [.. "START".PadRight(TextLength).Select(letter => (byte)letter)];

        long evaluations = 0;
        long iterations = 0;
        while (true)
        {
            Advance(
                n, Memory, x, lower, upper, kinds, ref value, gradient, valueTolerance: 0, gradientTolerance: 0,
                work, indices, task, verbosity: -1, savedText, savedFlags, savedIntegers, savedNumbers,
                TextLength, TextLength);
            if (task.AsSpan().StartsWith("FG"u8))
            {
                value = objective.Evaluate(x, gradient);
                evaluations++;
                continue;
            }

            iterations++;
            gradient.CopyTo(projected, 0);
            bounds.ProjectGradient(x, projected);
            bool converged = Vectors.Norm(projected) <= tolerance;
            if (converged || !task.AsSpan().StartsWith("NEW_X"u8))
            {
                return new Outcome(converged, value, evaluations, iterations);
            }
        }
    }

    [LibraryImport(Library, EntryPoint = "setulb_")]
    private static partial void Advance(
        in int n,
        in int memory,
        Span<double> x,
        Span<double> lower,
        Span<double> upper,
        Span<int> kinds,
        ref double value,
        Span<double> gradient,
        in double valueTolerance,
        in double gradientTolerance,
        Span<double> work,
        Span<int> indices,
        Span<byte> task,
        in int verbosity,
        Span<byte> savedText,
        Span<int> savedFlags,
        Span<int> savedIntegers,
        Span<double> savedNumbers,
        nint taskLength,
        nint savedTextLength);
}
