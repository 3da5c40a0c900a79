namespace Descent.Problems.Mgh;

/// <summary>Returns residual i, counted from 1, and writes its gradient.</summary>
internal delegate double Residual(int i, ReadOnlySpan<double> x, Span<double> slopes);

/// <summary>A sum of squares given a residual at a time, repeated on each of several blocks of variables.</summary>
internal sealed class RowByRow(Residual residual, int rows, int width, int blocks = 1) : SumOfSquares(rows * blocks)
{
    private readonly double[] slopes = new double[width];

    /// <summary>Lets a <see cref="Residual"/> state its value and its gradient in one expression.</summary>
    public static double Row(double value, Span<double> slopes, params ReadOnlySpan<double> derivatives)
    {
        derivatives.CopyTo(slopes);
        return value;
    }

    protected override void ComputeResiduals(ReadOnlySpan<double> x, Span<double> r)
    {
        for (int block = 0; block < blocks; block++)
        {
            for (int i = 0; i < rows; i++)
            {
                r[block * rows + i] = residual(i + 1, x.Slice(block * width, width), slopes);
            }
        }
    }

    protected override void AddSlopes(ReadOnlySpan<double> x, ReadOnlySpan<double> u, Span<double> gradient)
    {
        for (int block = 0; block < blocks; block++)
        {
            for (int i = 0; i < rows; i++)
            {
                residual(i + 1, x.Slice(block * width, width), slopes);
                for (int j = 0; j < width; j++)
                {
                    gradient[block * width + j] += u[block * rows + i] * slopes[j];
                }
            }
        }
    }

    protected override void WriteJacobian(ReadOnlySpan<double> x, JacobianMatrix jacobian)
    {
        for (int block = 0; block < blocks; block++)
        {
            for (int i = 0; i < rows; i++)
            {
                residual(i + 1, x.Slice(block * width, width), slopes);
                for (int j = 0; j < width; j++)
                {
                    jacobian[block * rows + i, block * width + j] = slopes[j];
                }
            }
        }
    }
}
