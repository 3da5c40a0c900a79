namespace Descent.Engine;

/// <summary>A view of a point, with its value in the sign that is minimised. What is not known there is NaN.</summary>
internal readonly ref struct Estimate(ReadOnlySpan<double> x, double value, double gradientNorm = double.NaN)
{
    public ReadOnlySpan<double> X { get; } = x;

    public double Value { get; } = value;

    public double GradientNorm { get; } = gradientNorm;
}
