using Descent.Engine;
using Descent.Numerics;

namespace Descent.Strategies.Constraints;

/// <summary>Finds the gradients of constraints that have values only, by the differences that f would get.</summary>
internal sealed class DifferencedRows(ConstraintRows rows, Problem problem) : ConstraintRows
{
    // Each row is the objective of a run of its own, which keeps the steps that suit it.
    private readonly Run?[] runs = new Run?[rows.Count];
    private readonly double[] scratch = new double[rows.Count];
    private readonly double[] gradient = new double[problem.Start.Length];

    public override int Count => rows.Count;

    public override Interval Limits(int row) => rows.Limits(row);

    public override string? Name(int row) => rows.Name(row);

    public override void Values(ReadOnlySpan<double> x, Span<double> values) => rows.Values(x, values);

    public override void AddGradients(ReadOnlySpan<double> x, ReadOnlySpan<double> weights, Span<double> sum)
    {
        for (int row = 0; row < Count; row++)
        {
            if (weights[row] != 0)
            {
                (runs[row] ??= RunOf(row)).ValueAndGradient(x, gradient);
                Vectors.AddScaled(sum, weights[row], gradient, sum);
            }
        }
    }

    private Run RunOf(int row)
    {
        var function = new Problem(new ValueOnlyObjective(x => Value(row, x)), problem.Start, problem.Bounds);
        var run = new Run(function, new RunOptions(), observer: null, CancellationToken.None);
        run.Evaluator.AllowAnyFall();
        return run;
    }

    private double Value(int row, ReadOnlySpan<double> x)
    {
        rows.Values(x, scratch);
        return scratch[row];
    }
}
