using System.Runtime.InteropServices;
using Descent;

namespace Benchmarks.Peers;

/// <summary>Okazaki's liblbfgs with its default settings, but stopped by our rule.</summary>
internal static unsafe partial class LibLbfgs
{
    private const string Library = "liblbfgs.so";

    public static bool IsInstalled => NativeLibrary.TryLoad(Library, out _);

    public static Outcome Minimize(IObjective objective, double[] start, double tolerance)
    {
        // lbfgs_parameter_t begins { int m; double epsilon; ... }. An epsilon of 0 turns its own, relative, rule off.
        double* parameters = stackalloc double[32];
        InitialiseParameters(parameters);
        parameters[1] = 0;

        var state = new State(objective, tolerance);
        using var handle = new GCHandle<State>(state);
        double* x = Allocate(start.Length);
        start.CopyTo(new Span<double>(x, start.Length));
        double value;
        _ = Solve(start.Length, x, &value, &Evaluate, &Progress, GCHandle<State>.ToIntPtr(handle), parameters);
        Free(x);
        return new Outcome(state.Converged, value, state.Evaluations, state.Iterations);
    }

    [UnmanagedCallersOnly]
    private static double Evaluate(nint instance, double* x, double* gradient, int n, double step)
    {
        State state = GCHandle<State>.FromIntPtr(instance).Target;
        state.Evaluations++;
        return state.Objective.Evaluate(new ReadOnlySpan<double>(x, n), new Span<double>(gradient, n));
    }

    [UnmanagedCallersOnly]
    private static int Progress(
        nint instance,
        double* x,
        double* gradient,
        double value,
        double xNorm,
        double gradientNorm,
        double step,
        int n,
        int iteration,
        int trials)
    {
        State state = GCHandle<State>.FromIntPtr(instance).Target;
        state.Iterations = iteration;
        state.Converged = gradientNorm <= state.Tolerance;
        return state.Converged ? 1 : 0;
    }

    [LibraryImport(Library, EntryPoint = "lbfgs")]
    private static partial int Solve(
        int n,
        double* x,
        double* value,
        delegate* unmanaged<nint, double*, double*, int, double, double> evaluate,
        delegate* unmanaged<nint, double*, double*, double, double, double, double, int, int, int, int> progress,
        nint instance,
        void* parameters);

    [LibraryImport(Library, EntryPoint = "lbfgs_parameter_init")]
    private static partial void InitialiseParameters(void* parameters);

    [LibraryImport(Library, EntryPoint = "lbfgs_malloc")]
    private static partial double* Allocate(int n);

    [LibraryImport(Library, EntryPoint = "lbfgs_free")]
    private static partial void Free(double* x);

    private sealed record State(IObjective Objective, double Tolerance)
    {
        public long Evaluations { get; set; }

        public long Iterations { get; set; }

        public bool Converged { get; set; }
    }
}
