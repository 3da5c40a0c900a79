using Descent.Numerics;

namespace Descent.Methods.DerivativeFree;

/// <summary>
/// Arithmetic that makes new vectors. Beside an evaluation that is dear, an allocation costs nothing.
/// </summary>
internal static class Points
{
    /// <summary>x + length · direction</summary>
    public static double[] Along(this double[] x, double[] direction, double length)
    {
        double[] moved = new double[x.Length];
        Vectors.AddScaled(x, length, direction, moved);
        return moved;
    }

    /// <summary>x with one variable moved.</summary>
    public static double[] Along(this double[] x, int variable, double step) => x.With(variable, x[variable] + step);

    public static double[] With(this double[] x, int variable, double value)
    {
        double[] changed = [.. x];
        changed[variable] = value;
        return changed;
    }

    public static double[] Minus(this double[] x, double[] other) => x.Along(other, -1);

    public static double[] Times(this double[] x, double factor) => Array.ConvertAll(x, value => factor * value);

    /// <summary>The product, component by component.</summary>
    public static double[] Times(this double[] x, double[] factors) => [.. x.Zip(factors, (a, b) => a * b)];

    public static double[] Mean(IReadOnlyList<double[]> points) =>
        SquareMatrices.Combine(points, [.. Enumerable.Repeat(1.0 / points.Count, points.Count)]);
}
