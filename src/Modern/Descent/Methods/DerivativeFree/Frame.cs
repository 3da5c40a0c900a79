using Descent.Numerics;

namespace Descent.Methods.DerivativeFree;

/// <summary>
/// Coordinates u for the free variables, with x = origin + Σ uⱼ axisⱼ. A ball in u is an ellipsoid in x, so a method
/// that works in u does not depend on the units of x, and can stretch its steps along a valley.
/// </summary>
internal sealed class Frame
{
    // The rows of the inverse map: uⱼ = dualⱼ · (x - origin).
    private readonly double[][] duals;

    private Frame(double[] origin, double[][] axes, double[][] duals)
    {
        Origin = origin;
        Axes = axes;
        this.duals = duals;
    }

    public double[] Origin { get; }

    public double[][] Axes { get; }

    public int Dimension => Axes.Length;

    /// <summary>An axis along each variable whose step is not zero.</summary>
    public static Frame AlongVariables(double[] origin, double[] steps)
    {
        int[] free = [.. Enumerable.Range(0, steps.Length).Where(i => steps[i] != 0)];
        double[] zero = new double[origin.Length];
        double[][] axes = [.. free.Select(i => zero.Along(i, steps[i]))];
        return new Frame(origin, axes, [.. free.Select(i => zero.Along(i, 1 / steps[i]))]);
    }

    /// <summary>The change of x that a change of u makes.</summary>
    public double[] ToMove(double[] u) => Componentwise.Combine(u, Axes);

    public double[] ToCoordinates(double[] x) => SquareMatrices.Multiply(duals, x.Minus(Origin));

    /// <summary>The gradient in x of a function with this gradient in u.</summary>
    public double[] ToGradient(double[] slopes) => Componentwise.Combine(slopes, duals);

    /// <summary>The gradient in u of one variable.</summary>
    public double[] Normal(int variable) => Array.ConvertAll(Axes, axis => axis[variable]);

    /// <summary>How far each variable moves within the unit ball.</summary>
    public double[] Reaches() => [.. Origin.Select((_, i) => Vectors.Norm(Normal(i)))];

    public Frame MovedTo(double[] origin) => new(origin, Axes, duals);

    public Frame Scaled(double factor) =>
        Turned(SquareMatrices.Identity(Dimension), [.. Enumerable.Repeat(factor, Dimension)]);

    /// <summary>The frame whose axes are these orthonormal directions of this one, with these lengths.</summary>
    public Frame Turned(double[][] directions, double[] lengths)
    {
        double[][] newAxes = [.. directions.Select(ToMove)];
        double[][] newDuals = [.. directions.Select(ToGradient)];
        for (int j = 0; j < Dimension; j++)
        {
            Vectors.Scale(lengths[j], newAxes[j], newAxes[j]);
            Vectors.Scale(1 / lengths[j], newDuals[j], newDuals[j]);
        }

        return new Frame(Origin, newAxes, newDuals);
    }
}
