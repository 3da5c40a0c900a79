using Descent.Engine;
using Descent.Numerics;

namespace Descent.Linear;

/// <summary>f = ½ x·Ax - b·x, with any fault of A that is known beforehand.</summary>
internal sealed record LinearSystem(MatrixProduct Multiply, double[] RightSide, Stop? Fault) : IObjective
{
    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        gradient.Clear();
        Multiply(x, gradient);
        Vectors.Subtract(gradient, RightSide, gradient);
        return ValueFrom(x, gradient);
    }

    /// <summary>f from its gradient Ax - b, which saves a product.</summary>
    public double ValueFrom(ReadOnlySpan<double> x, ReadOnlySpan<double> gradient) =>
        (Vectors.Dot(x, gradient) - Vectors.Dot(x, RightSide)) / 2;
}
