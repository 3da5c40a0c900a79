using System.Runtime.CompilerServices;
using Descent;
using Descent.Formulas;
using static System.FormattableString;

namespace Benchmarks;

/// <summary>The value and gradient of a typed formula beside a plain loop, and the cost of a fit written out in full.</summary>
internal sealed class FormulaBenchmark : IBenchmark
{
    private const string DixonPrice = "(x[1]-1)^2 + sum(i=2..n, i*(2*x[i]^2 - x[i-1])^2)";

    public string Name => "formula";

    public void Run(TextWriter output)
    {
        output.WriteLine("Dixon & Price        n   formula µs   loop µs   ratio (target 3)   bytes allocated");
        foreach (int size in (int[])[5000, 1_000_000])
        {
            IObjective formula = Formula.Parse(DixonPrice).Create(size);
            double[] x = [.. Enumerable.Repeat(0.6, size)], gradient = new double[size];
            Measurement[] times = Timing.Race(() => Evaluated(formula.Evaluate(x, gradient)), () => Evaluated(PlainLoop(x, gradient)));
            output.WriteLine(Invariant($"{size,22} {times[0].Seconds * 1e6,12:F1} {times[1].Seconds * 1e6,9:F1} {times[0].Seconds / times[1].Seconds,18:F2} {times[0].AllocatedBytes,17}"));
        }

        string text = string.Join(" + ", Enumerable.Range(1, 20_000).Select(i => Invariant($"({Math.Exp(-i / 7000.0)} - (a*exp(-b*{i / 2000.0}) + c))^2")));
        IObjective fit = Formula.Parse(text).Create(3);
        double[] slopes = new double[3];
        Measurement[] flat = Timing.Race(() => Evaluated(Formula.Parse(text).Create(3).Value([1, 1, 0])), () => Evaluated(fit.Evaluate([1, 1, 0], slopes)));
        output.WriteLine(Invariant($"20,000 terms in {text.Length:N0} characters: read in {flat[0].Seconds * 1e3:F0} ms, value and gradient in {flat[1].Seconds * 1e3:F2} ms"));
    }

    private static Outcome Evaluated(double value) => new(Converged: false, value, Evaluations: 1, Iterations: 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double PlainLoop(double[] x, double[] gradient)
    {
        double value = (x[0] - 1) * (x[0] - 1);
        gradient[0] = 2 * (x[0] - 1);
        for (int i = 1; i < x.Length; i++)
        {
            double residual = 2 * x[i] * x[i] - x[i - 1], weighted = (i + 1) * residual;
            value += weighted * residual;
            gradient[i - 1] -= 2 * weighted;
            gradient[i] = 8 * weighted * x[i];
        }

        return value;
    }
}
