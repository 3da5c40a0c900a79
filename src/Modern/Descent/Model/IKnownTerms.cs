namespace Descent;

/// <summary>
/// The form of an objective f(x) = Σ θⱼ vⱼ(x) whose terms v are known and whose weights θ are not.
/// Computing the terms is not a measurement, and is not counted as an evaluation.
/// </summary>
public interface IKnownTerms
{
    /// <summary>The number of terms with this many variables.</summary>
    int CountTerms(int size);

    /// <summary>Writes every vⱼ(x).</summary>
    void Terms(ReadOnlySpan<double> x, Span<double> terms);

    /// <summary>Writes every component of the gradient of Σ weightsⱼ vⱼ(x).</summary>
    void WeightedGradient(ReadOnlySpan<double> x, ReadOnlySpan<double> weights, Span<double> gradient);
}
