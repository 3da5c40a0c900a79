using Descent.Engine;
using Descent.Numerics;

namespace Descent.Strategies.Constraints;

/// <summary>Gives constraints that have values only their gradients, by the differences that an objective gets.</summary>
internal sealed class DifferencedRows(ConstraintRows rows, Problem problem) : ConstraintRows
{
    private readonly FiniteDifferences?[] differences = new FiniteDifferences?[rows.Count];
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
                (differences[row] ??= DifferencesOf(row)).Estimate(x, Value(row, x), gradient);
                Vectors.AddScaled(sum, weights[row], gradient, sum);
            }
        }
    }

    private FiniteDifferences DifferencesOf(int row) => new(x => Value(row, x), problem.Bounds, problem.Start, 0);

    private double Value(int row, ReadOnlySpan<double> x)
    {
        rows.Values(x, scratch);
        return scratch[row];
    }
}
