using System.Diagnostics;
using System.Numerics.Tensors;
using Descent;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;
using MathNet.Numerics.Optimization;

namespace Benchmarks.Peers;

/// <summary>
/// Math.NET's minimisers with their own stopping rules out of the way. A run ends at the first evaluation that meets
/// ours, which can only favour them.
/// </summary>
internal static class MathNetPeer
{
    private const int Unlimited = int.MaxValue;

    // Not 0: they size their first step by it.
    private const double OwnTolerance = 1e-7;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    public delegate MinimizationResult Solver(IObjectiveFunction function, Vector<double> start);

    public static Solver Lbfgs { get; } =
        new LimitedMemoryBfgsMinimizer(OwnTolerance, 0, 0, memory: 6, Unlimited).FindMinimum;

    public static Solver ConjugateGradient { get; } =
        new ConjugateGradientMinimizer(OwnTolerance, Unlimited).FindMinimum;

    public static Solver Bfgs { get; } = new BfgsMinimizer(OwnTolerance, 0, 0, Unlimited).FindMinimum;

    public static Outcome Minimize(Solver solver, IObjective objective, double[] start, double tolerance)
    {
        long evaluations = 0;
        long began = Stopwatch.GetTimestamp();
        double value = double.NaN;
        bool converged = false;
        IObjectiveFunction function = ObjectiveFunction.Gradient(x =>
        {
            // An exception is the only way to stop it from outside; it costs a run some microseconds.
            double[] gradient = new double[x.Count];
            value = objective.Evaluate(x.AsArray(), gradient);
            evaluations++;
            converged = TensorPrimitives.Norm<double>(gradient) <= tolerance;
            if (converged || Stopwatch.GetElapsedTime(began) > Patience)
            {
                throw new OperationCanceledException();
            }

            return (value, new DenseVector(gradient));
        });
        try
        {
            solver(function, new DenseVector([.. start]));
        }
        catch (Exception end) when (end is OperationCanceledException or OptimizationException or ArgumentException)
        {
            // Math.NET reports its failures as exceptions; `converged` tells which it was.
        }

        return new Outcome(converged, value, evaluations, 0);
    }
}
