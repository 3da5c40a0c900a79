using Descent.Numerics;

namespace Descent.Strategies.Constraints;

/// <summary>Gives constraints that have values only their gradients, by <see cref="RowDifferences"/>.</summary>
internal sealed class DifferencedRows(ConstraintRows rows, Bounds bounds, Scales scales) : ConstraintRows
{
    private readonly RowDifferences[] differences =
        [.. Enumerable.Range(0, rows.Count).Select(row => new RowDifferences(RowOf(rows, row), bounds))];

    public override int Count => rows.Count;

    public override Interval Limits(int row) => rows.Limits(row);

    public override string? Name(int row) => rows.Name(row);

    public override void Values(ReadOnlySpan<double> x, Span<double> values) => rows.Values(x, values);

    public override void AddGradients(ReadOnlySpan<double> x, ReadOnlySpan<double> weights, Span<double> sum)
    {
        double[] point = [.. x];
        for (int row = 0; row < Count; row++)
        {
            if (weights[row] != 0)
            {
                Vectors.AddScaled(sum, weights[row], differences[row].Gradient(point, scales.At(point)), sum);
            }
        }
    }

    private static ValueFunction RowOf(ConstraintRows rows, int row)
    {
        double[] values = new double[rows.Count];
        return x =>
        {
            rows.Values(x, values);
            return values[row];
        };
    }
}
