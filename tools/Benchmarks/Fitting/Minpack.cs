using System.Runtime.InteropServices;
using Descent.Fitting;
using Descent.Numerics;

namespace Benchmarks.Fitting;

/// <summary>
/// MINPACK's lmder1 from Debian's libcminpack-dev, with an exact Jacobian and the tolerance that SciPy gives it.
/// </summary>
internal static unsafe partial class Minpack
{
    private const string Library = "libcminpack.so.1";
    private const double Tolerance = 1.49012e-8;

    private static (TimedModel Model, double[] X, double[] Y) current;
    private static long calls;

    public static bool IsInstalled => NativeLibrary.TryLoad(Library, out _);

    public static Outcome Fit(TimedModel model, double[] x, double[] y)
    {
        int m = x.Length;
        int n = model.Start.Length;
        current = (model, x, y);
        calls = 0;
        double[] parameters = [.. model.Start];
        double[] residuals = GC.AllocateUninitializedArray<double>(m);
        double[] jacobian = GC.AllocateUninitializedArray<double>(m * n);
        double[] work = GC.AllocateUninitializedArray<double>(5 * n + m);
        int* pivots = stackalloc int[n];
        fixed (double* p = parameters, r = residuals, j = jacobian, w = work)
        {
            int info = Lmder1(&Evaluate, null, m, n, p, r, j, m, Tolerance, pivots, w, work.Length);
            return new Outcome(info is >= 1 and <= 4, Vectors.Dot(residuals, residuals), calls, 0);
        }
    }

    [UnmanagedCallersOnly]
    private static int Evaluate(
        void* _, int m, int n, double* p, double* residuals, double* jacobian, int stride, int flag)
    {
        calls++;
        (TimedModel model, double[] x, double[] y) = current;
        var parameters = new ReadOnlySpan<double>(p, n);
        if (flag == 1)
        {
            CurveFunction value = model.Value;
            for (int i = 0; i < m; i++)
            {
                residuals[i] = value(x[i], parameters) - y[i];
            }

            return 0;
        }

        Span<double> gradient = stackalloc double[n];
        CurveAndGradientFunction slopes = model.WithGradient;
        for (int i = 0; i < m; i++)
        {
            slopes(x[i], parameters, gradient);
            for (int k = 0; k < n; k++)
            {
                jacobian[k * stride + i] = gradient[k];
            }
        }

        return 0;
    }

    [LibraryImport(Library, EntryPoint = "lmder1")]
    private static partial int Lmder1(
        delegate* unmanaged<void*, int, int, double*, double*, double*, int, int, int> function,
        void* state,
        int m,
        int n,
        double* x,
        double* residuals,
        double* jacobian,
        int stride,
        double tolerance,
        int* pivots,
        double* work,
        int workLength);
}
