using Descent.Numerics;

namespace Descent.Problems.Mgh;

/// <summary>f = Σ rᵢ². Its known terms are the squares, whose true weights are all 1.</summary>
internal abstract class SumOfSquares(int count) : IObjective, IKnownTerms, ISumOfSquares
{
    private readonly double[] residuals = new double[count];
    private double[]? row;

    public double Value(ReadOnlySpan<double> x)
    {
        ComputeResiduals(x, residuals);
        return Summation.SumOfSquares(residuals);
    }

    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        double value = Value(x);
        Differentiate(x, gradient);
        return value;
    }

    public int CountResiduals(int size) => count;

    double ISumOfSquares.Residuals(ReadOnlySpan<double> x, Span<double> destination, Span<double> jacobian)
    {
        double value = Value(x);
        residuals.CopyTo(destination);
        if (!jacobian.IsEmpty)
        {
            WriteJacobian(x, new JacobianMatrix(jacobian, count));
        }

        return value;
    }

    public int CountTerms(int size) => count;

    public void Terms(ReadOnlySpan<double> x, Span<double> terms)
    {
        ComputeResiduals(x, residuals);
        for (int i = 0; i < count; i++)
        {
            terms[i] = residuals[i] * residuals[i];
        }
    }

    public void WeightedGradient(ReadOnlySpan<double> x, ReadOnlySpan<double> weights, Span<double> gradient)
    {
        ComputeResiduals(x, residuals);
        for (int i = 0; i < count; i++)
        {
            residuals[i] *= weights[i];
        }

        Differentiate(x, gradient);
    }

    protected abstract void ComputeResiduals(ReadOnlySpan<double> x, Span<double> r);

    /// <summary>Adds Σ uᵢ ∇rᵢ(x) to the gradient, which lets a problem use the structure of its Jacobian.</summary>
    protected abstract void AddSlopes(ReadOnlySpan<double> x, ReadOnlySpan<double> u, Span<double> gradient);

    /// <summary>Writes the entries that are not zero. By default, row i is the slopes for a unit vector u.</summary>
    protected virtual void WriteJacobian(ReadOnlySpan<double> x, JacobianMatrix jacobian)
    {
        row ??= new double[x.Length];
        double[] unit = residuals;
        Array.Clear(unit);
        for (int i = 0; i < count; i++)
        {
            Array.Clear(row);
            unit[i] = 1;
            AddSlopes(x, unit, row);
            unit[i] = 0;
            for (int j = 0; j < row.Length; j++)
            {
                jacobian[i, j] = row[j];
            }
        }
    }

    private void Differentiate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        gradient = gradient[..x.Length];
        gradient.Clear();
        Vectors.Scale(2, residuals, residuals);
        AddSlopes(x, residuals, gradient);
    }
}
