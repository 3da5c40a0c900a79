namespace Descent.Tests.Engine;

internal static class Functions
{
    /// <summary>Σ i (xᵢ - i)² + (Σ (xᵢ - i))⁴ / 100: smooth, convex, coupled, and lowest at xᵢ = i.</summary>
    public static double Bowl(ReadOnlySpan<double> x, Span<double> gradient)
    {
        double value = 0;
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            sum += x[i] - (i + 1);
        }

        for (int i = 0; i < x.Length; i++)
        {
            double offset = x[i] - (i + 1);
            value += (i + 1) * offset * offset;
            gradient[i] = 2 * (i + 1) * offset + 0.04 * sum * sum * sum;
        }

        return value + 0.01 * sum * sum * sum * sum;
    }

    public static double BowlValue(ReadOnlySpan<double> x) => Bowl(x, new double[x.Length]);

    public static double[] BowlMinimizer(int size) => [.. Enumerable.Range(1, size).Select(i => (double)i)];

    public static double Sphere(ReadOnlySpan<double> x, Span<double> gradient)
    {
        double value = 0;
        for (int i = 0; i < x.Length; i++)
        {
            value += x[i] * x[i];
            gradient[i] = 2 * x[i];
        }

        return value;
    }

    public static ValueAndGradientFunction OneVariable(Func<double, double> value, Func<double, double> derivative) =>
        (x, gradient) =>
        {
            gradient[0] = derivative(x[0]);
            return value(x[0]);
        };

    /// <summary>factor · f + constant, with the gradient multiplied by a factor of its own.</summary>
    public static ValueAndGradientFunction Transformed(
        ValueAndGradientFunction function, double factor, double constant, double gradientFactor) =>
        (x, gradient) =>
        {
            double value = function(x, gradient);
            foreach (ref double derivative in gradient)
            {
                derivative *= gradientFactor;
            }

            return factor * value + constant;
        };
}

/// <summary>Keeps its own record of every evaluation, against which a result's claims are checked.</summary>
internal sealed class Recorder(ValueAndGradientFunction function) : IObjective
{
    public List<(double[] X, double Value)> Calls { get; } = [];

    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        Calls.Add((x.ToArray(), function(x, gradient)));
        return Calls[^1].Value;
    }

    public double Value(ReadOnlySpan<double> x) => Evaluate(x, new double[x.Length]);
}
