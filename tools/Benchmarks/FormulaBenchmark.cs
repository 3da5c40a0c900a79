using System.Runtime.CompilerServices;
using Descent;
using Descent.Formulas;
using static System.FormattableString;

namespace Benchmarks;

/// <summary>A formula's value and gradient beside a plain loop, and the cost of a fit written out in full.</summary>
internal sealed class FormulaBenchmark : IBenchmark
{
    private const string DixonPrice = "(x[1]-1)^2 + sum(i=2..n, i*(2*x[i]^2 - x[i-1])^2)";

    public string Name => "formula";

    public void Run(TextWriter output)
    {
        output.WriteLine("Dixon & Price        n   formula µs   loop µs   ratio (target 3)   bytes allocated");
        RaceThePlainLoop(output, 5000);
        RaceThePlainLoop(output, 1_000_000);
        TimeAWrittenOutFit(output);
    }

    private static void RaceThePlainLoop(TextWriter output, int size)
    {
        IObjective objective = Formula.Parse(DixonPrice).Create(size);
        double[] x = [.. Enumerable.Repeat(0.6, size)];
        double[] gradient = new double[size];
        Measurement[] times = Timing.Race(
            () => Evaluated(objective.Evaluate(x, gradient)),
            () => Evaluated(PlainLoop(x, gradient)));
        double formula = times[0].Seconds * 1e6;
        double loop = times[1].Seconds * 1e6;
        long bytes = times[0].AllocatedBytes;
        output.WriteLine(Invariant($"{size,22} {formula,12:F1} {loop,9:F1} {formula / loop,18:F2} {bytes,17}"));
    }

    private static void TimeAWrittenOutFit(TextWriter output)
    {
        IEnumerable<string> terms = Enumerable.Range(1, 20_000)
            .Select(i => Invariant($"({Math.Exp(-i / 7000.0)} - (a*exp(-b*{i / 2000.0}) + c))^2"));
        string text = string.Join(" + ", terms);
        IObjective fit = Formula.Parse(text).Create(3);
        double[] gradient = new double[3];
        Measurement[] times = Timing.Race(
            () => Evaluated(Formula.Parse(text).Create(3).Value([1, 1, 0])),
            () => Evaluated(fit.Evaluate([1, 1, 0], gradient)));
        output.Write(Invariant($"20,000 terms in {text.Length:N0} characters: "));
        output.Write(Invariant($"read in {times[0].Seconds * 1e3:F0} ms, "));
        output.WriteLine(Invariant($"value and gradient in {times[1].Seconds * 1e3:F2} ms"));
    }

    private static Outcome Evaluated(double value) => new(Converged: false, value, Evaluations: 1, Iterations: 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double PlainLoop(double[] x, double[] gradient)
    {
        double value = (x[0] - 1) * (x[0] - 1);
        gradient[0] = 2 * (x[0] - 1);
        for (int i = 1; i < x.Length; i++)
        {
            double residual = 2 * x[i] * x[i] - x[i - 1];
            double weighted = (i + 1) * residual;
            value += weighted * residual;
            gradient[i - 1] -= 2 * weighted;
            gradient[i] = 8 * weighted * x[i];
        }

        return value;
    }
}
