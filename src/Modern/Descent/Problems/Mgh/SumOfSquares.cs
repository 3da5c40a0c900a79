using Descent.Numerics;

namespace Descent.Problems.Mgh;

/// <summary>f = Σ rᵢ². Its known terms are the squares, whose true weights are all 1.</summary>
internal abstract class SumOfSquares(int count) : IObjective, IKnownTerms
{
    private readonly double[] residuals = new double[count];

    public double Value(ReadOnlySpan<double> x)
    {
        Residuals(x, residuals);
        return Vectors.Dot(residuals, residuals);
    }

    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        double value = Value(x);
        Differentiate(x, gradient);
        return value;
    }

    public int CountTerms(int size) => residuals.Length;

    public void Terms(ReadOnlySpan<double> x, Span<double> terms)
    {
        Residuals(x, residuals);
        for (int i = 0; i < residuals.Length; i++)
        {
            terms[i] = residuals[i] * residuals[i];
        }
    }

    public void WeightedGradient(ReadOnlySpan<double> x, ReadOnlySpan<double> weights, Span<double> gradient)
    {
        Residuals(x, residuals);
        for (int i = 0; i < residuals.Length; i++)
        {
            residuals[i] *= weights[i];
        }

        Differentiate(x, gradient);
    }

    protected abstract void Residuals(ReadOnlySpan<double> x, Span<double> r);

    /// <summary>Adds Σ uᵢ ∇rᵢ(x) to the gradient, which lets a problem use the structure of its Jacobian.</summary>
    protected abstract void AddSlopes(ReadOnlySpan<double> x, ReadOnlySpan<double> u, Span<double> gradient);

    private void Differentiate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        gradient = gradient[..x.Length];
        gradient.Clear();
        Vectors.Scale(2, residuals, residuals);
        AddSlopes(x, residuals, gradient);
    }
}
