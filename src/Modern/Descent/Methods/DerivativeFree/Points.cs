using Descent.Numerics;

namespace Descent.Methods.DerivativeFree;

/// <summary>
/// Arithmetic on points, written from left to right. Each call makes a new vector.
/// </summary>
internal static class Points
{
    /// <summary>x + length · direction</summary>
    public static double[] Along(this double[] x, double[] direction, double length) =>
        Componentwise.Sum(x, length, direction);

    /// <summary>x with one variable moved.</summary>
    public static double[] Along(this double[] x, int variable, double step) => x.With(variable, x[variable] + step);

    public static double[] With(this double[] x, int variable, double value)
    {
        double[] changed = [.. x];
        changed[variable] = value;
        return changed;
    }

    public static double[] Minus(this double[] x, double[] other) => x.Along(other, -1);

    public static double[] Times(this double[] x, double factor) => Componentwise.Times(factor, x);

    /// <summary>The product, component by component.</summary>
    public static double[] Times(this double[] x, double[] factors) => Componentwise.Product(x, factors);

    public static double[] Mean(IReadOnlyList<double[]> points) =>
        Componentwise.Combine([.. Enumerable.Repeat(1.0 / points.Count, points.Count)], points);
}
