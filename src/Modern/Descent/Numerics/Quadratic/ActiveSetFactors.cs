namespace Descent.Numerics.Quadratic;

/// <summary>
/// The matrices J and R of Goldfarb and Idnani, with J Jᵀ = H⁻¹ and Jᵀ N = [R; 0] for the q active normals N. The
/// last n - q columns of J span the steps that keep to them. Givens rotations add or drop a normal in O(n²).
/// </summary>
internal sealed class ActiveSetFactors
{
    private readonly double[][] columnsOfJ;
    private readonly List<double[]> columnsOfR = [];

    private ActiveSetFactors(double[][] columnsOfJ) => this.columnsOfJ = columnsOfJ;

    private int ActiveCount => columnsOfR.Count;

    /// <summary>J = L⁻ᵀ, where H = L Lᵀ; null if H has no such factor.</summary>
    public static ActiveSetFactors? Of(double[] hessian, int n)
    {
        var cholesky = new Cholesky(n);
        if (!cholesky.TryFactor(hessian, 0))
        {
            return null;
        }

        double[][] columns = [.. Enumerable.Range(0, n).Select(_ => new double[n])];
        for (int j = 0; j < n; j++)
        {
            double[] unit = Componentwise.Unit(n, j);
            cholesky.SolveLower(unit);
            for (int k = j; k < n; k++)
            {
                columns[k][j] = unit[k];
            }
        }

        return new ActiveSetFactors(columns);
    }

    /// <summary>Jᵀ v</summary>
    public double[] Transform(double[] v) => Array.ConvertAll(columnsOfJ, column => Vectors.Dot(column, v));

    /// <summary>Adds factor · J₂ J₂ᵀ v to x, given Jᵀ v: a move that changes no active constraint.</summary>
    public void MoveFreely(double factor, double[] transformed, Span<double> x)
    {
        for (int k = ActiveCount; k < columnsOfJ.Length; k++)
        {
            Vectors.AddScaled(x, factor * transformed[k], columnsOfJ[k], x);
        }
    }

    /// <summary>Adds J₁ R⁻ᵀ r to x: the least move that changes the active constraints by r. Overwrites r.</summary>
    public void MoveAcross(Span<double> changes, Span<double> x)
    {
        for (int k = 0; k < ActiveCount; k++)
        {
            double[] column = columnsOfR[k];
            changes[k] = (changes[k] - Vectors.Dot(changes[..k], column)) / column[k];
            Vectors.AddScaled(x, changes[k], columnsOfJ[k], x);
        }
    }

    /// <summary>R⁻¹ J₁ᵀ v, given Jᵀ v: the combination of the active normals that comes nearest to v.</summary>
    public double[] Combination(double[] transformed)
    {
        double[] weights = transformed[..ActiveCount];
        for (int k = ActiveCount - 1; k >= 0; k--)
        {
            weights[k] /= columnsOfR[k][k];
            Span<double> earlier = weights.AsSpan(0, k);
            Vectors.AddScaled(earlier, -weights[k], columnsOfR[k], earlier);
        }

        return weights;
    }

    /// <summary>Makes a normal v the last active one, given Jᵀ v, which it keeps.</summary>
    public void Add(double[] transformed)
    {
        for (int k = columnsOfJ.Length - 2; k >= ActiveCount; k--)
        {
            Eliminate(k, transformed, []);
        }

        columnsOfR.Add(transformed);
    }

    public void Drop(int position)
    {
        columnsOfR.RemoveAt(position);
        for (int k = position; k < ActiveCount; k++)
        {
            Eliminate(k, columnsOfR[k], columnsOfR[(k + 1)..]);
        }
    }

    // Rotates coordinates k and k + 1 so that column[k + 1] becomes zero.
    private void Eliminate(int k, double[] column, List<double[]> laterColumns)
    {
        if (column[k + 1] == 0)
        {
            return;
        }

        var rotation = Givens.Zeroing(column[k], column[k + 1]);
        rotation.Apply(ref column[k], ref column[k + 1]);
        rotation.Apply(columnsOfJ[k], columnsOfJ[k + 1]);
        foreach (double[] later in laterColumns)
        {
            rotation.Apply(ref later[k], ref later[k + 1]);
        }
    }
}
