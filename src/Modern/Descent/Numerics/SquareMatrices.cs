namespace Descent.Numerics;

/// <summary>Small dense matrices held as arrays of rows.</summary>
internal static class SquareMatrices
{
    public static double[][] Zero(int rows, int columns) =>
        [.. Enumerable.Range(0, rows).Select(_ => new double[columns])];

    public static double[][] Identity(int size) =>
        [.. Enumerable.Range(0, size).Select(i => Componentwise.Unit(size, i))];

    /// <summary>A v</summary>
    public static double[] Multiply(IReadOnlyList<double[]> rows, ReadOnlySpan<double> vector)
    {
        double[] product = new double[rows.Count];
        for (int i = 0; i < product.Length; i++)
        {
            product[i] = Vectors.Dot(vector, rows[i]);
        }

        return product;
    }

    /// <summary>A += factor · v vᵀ, in the leading block that v covers.</summary>
    public static void AddOuterProduct(double[][] rows, double factor, ReadOnlySpan<double> vector)
    {
        for (int i = 0; i < vector.Length; i++)
        {
            Span<double> row = rows[i].AsSpan(0, vector.Length);
            Vectors.AddScaled(row, factor * vector[i], vector, row);
        }
    }

    /// <summary>
    /// Inverts the leading block in place, by Gauss-Jordan elimination with partial pivoting. Returns false if it is
    /// singular.
    /// </summary>
    public static bool TryInvert(double[][] rows, int size)
    {
        int[] pivotRows = new int[size];
        for (int k = 0; k < size; k++)
        {
            int largest = k;
            for (int i = k + 1; i < size; i++)
            {
                largest = Math.Abs(rows[i][k]) > Math.Abs(rows[largest][k]) ? i : largest;
            }

            pivotRows[k] = largest;
            (rows[k], rows[largest]) = (rows[largest], rows[k]);
            Span<double> pivotRow = rows[k].AsSpan(0, size);
            double reciprocal = 1 / pivotRow[k];
            if (!double.IsNormal(reciprocal))
            {
                return false;
            }

            pivotRow[k] = 1;
            Vectors.Scale(reciprocal, pivotRow, pivotRow);
            for (int i = 0; i < size; i++)
            {
                if (i != k)
                {
                    Span<double> row = rows[i].AsSpan(0, size);
                    double multiplier = row[k];
                    row[k] = 0;
                    Vectors.AddScaled(row, -multiplier, pivotRow, row);
                }
            }
        }

        // Exchanged rows of the matrix are exchanged columns of its inverse.
        for (int k = size - 1; k >= 0; k--)
        {
            for (int i = 0; i < size; i++)
            {
                (rows[i][k], rows[i][pivotRows[k]]) = (rows[i][pivotRows[k]], rows[i][k]);
            }
        }

        return true;
    }
}
