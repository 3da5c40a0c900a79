using Descent.Numerics;

namespace Descent.Methods.DerivativeFree;

/// <summary>q(u) = constant + gradient · u + ½ uᵀ Hessian u</summary>
internal sealed class Quadratic(int dimension)
{
    public double Constant { get; set; }

    /// <summary>The gradient at u = 0.</summary>
    public double[] Gradient { get; private init; } = new double[dimension];

    public double[][] Hessian { get; private init; } = SquareMatrices.Zero(dimension, dimension);

    public double Value(double[] u) => Constant + Vectors.Dot(Gradient, u) + Curvature(u) / 2;

    public double[] GradientAt(double[] u) => Gradient.Along(SquareMatrices.Multiply(Hessian, u), 1);

    /// <summary>dᵀ Hessian d</summary>
    public double Curvature(double[] direction) => Vectors.Dot(direction, SquareMatrices.Multiply(Hessian, direction));

    /// <summary>The same function in the coordinates of <see cref="Frame.Turned"/>, with a new origin.</summary>
    public Quadratic Turned(double[] origin, double[][] directions, double[] lengths)
    {
        double[][] axes = [.. directions.Zip(lengths, (direction, length) => direction.Times(length))];
        return new Quadratic(dimension)
        {
            Constant = Value(origin),
            Gradient = SquareMatrices.Multiply(axes, GradientAt(origin)),
            Hessian = [.. axes.Select(axis => SquareMatrices.Multiply(axes, SquareMatrices.Multiply(Hessian, axis)))],
        };
    }
}
