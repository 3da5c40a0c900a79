namespace Descent.Numerics;

/// <summary>Small dense matrices held as arrays of rows. The algorithms are in Golub and Van Loan.</summary>
internal static class SquareMatrices
{
    // Jacobi's method converges quadratically, and needs about ten sweeps.
    private const int MostSweeps = 30;

    public static double[][] Zero(int rows, int columns) =>
        [.. Enumerable.Range(0, rows).Select(_ => new double[columns])];

    public static double[][] Identity(int size)
    {
        double[][] identity = Zero(size, size);
        for (int i = 0; i < size; i++)
        {
            identity[i][i] = 1;
        }

        return identity;
    }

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

    /// <summary>Aᵀ w: the rows, weighted and summed.</summary>
    public static double[] Combine(IReadOnlyList<double[]> rows, ReadOnlySpan<double> weights)
    {
        double[] sum = new double[rows[0].Length];
        for (int i = 0; i < weights.Length; i++)
        {
            Vectors.AddScaled(sum, weights[i], rows[i], sum);
        }

        return sum;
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

    /// <summary>
    /// The eigenvalues of a symmetric matrix and its eigenvectors as rows, by the cyclic Jacobi method.
    /// </summary>
    public static (double[] Values, double[][] Vectors) Eigensystem(double[][] symmetric)
    {
        double[][] matrix = [.. symmetric.Select(row => row.ToArray())];
        double[][] vectors = Identity(matrix.Length);
        bool hasRotated = true;
        for (int sweep = 0; sweep < MostSweeps && hasRotated; sweep++)
        {
            hasRotated = false;
            for (int p = 0; p < matrix.Length; p++)
            {
                for (int q = p + 1; q < matrix.Length; q++)
                {
                    hasRotated |= Annihilate(matrix, vectors, p, q);
                }
            }
        }

        return ([.. matrix.Select((row, i) => row[i])], vectors);
    }

    /// <summary>Rotates the entry (p, q) to zero, unless it is negligible already.</summary>
    private static bool Annihilate(double[][] matrix, double[][] vectors, int p, int q)
    {
        double offDiagonal = matrix[p][q];
        if (!(Math.Abs(offDiagonal) > Rounding.Epsilon * (Math.Abs(matrix[p][p]) + Math.Abs(matrix[q][q]))))
        {
            return false;
        }

        double cotangent = (matrix[q][q] - matrix[p][p]) / (2 * offDiagonal);
        double tangent = Math.CopySign(1, cotangent) / (Math.Abs(cotangent) + Math.Sqrt(1 + cotangent * cotangent));
        double cosine = 1 / Math.Sqrt(1 + tangent * tangent);
        double sine = tangent * cosine;
        for (int k = 0; k < matrix.Length; k++)
        {
            Rotate(ref matrix[p][k], ref matrix[q][k], cosine, sine);
            Rotate(ref vectors[p][k], ref vectors[q][k], cosine, sine);
        }

        foreach (double[] row in matrix)
        {
            Rotate(ref row[p], ref row[q], cosine, sine);
        }

        matrix[p][q] = 0;
        matrix[q][p] = 0;
        return true;
    }

    private static void Rotate(ref double first, ref double second, double cosine, double sine)
    {
        double rotated = cosine * first - sine * second;
        second = sine * first + cosine * second;
        first = rotated;
    }
}
