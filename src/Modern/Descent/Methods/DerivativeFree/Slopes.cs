using Descent.Numerics;

namespace Descent.Methods.DerivativeFree;

/// <summary>A parabola along each variable, through a point and two probes that stay inside the bounds.</summary>
internal sealed class Slopes
{
    private readonly double[] errors;

    /// <param name="box">The objective.</param>
    /// <param name="centre">The point.</param>
    /// <param name="steps">How far to probe each variable; 0 leaves it out.</param>
    /// <param name="deviation">The noise in a value.</param>
    public Slopes(BlackBox box, Sample centre, double[] steps, double deviation)
    {
        Gradient = new double[steps.Length];
        Curvatures = new double[steps.Length];
        errors = new double[steps.Length];
        int[] variables = [.. box.Free.Where(i => centre.X[i] + box.FitToBox(i, steps[i]) != centre.X[i])];
        IEnumerable<Sample> probes =
            box.SampleMany(variables.SelectMany(i => Probes(box, centre.X, i, box.FitToBox(i, steps[i]))));
        foreach ((int i, Sample[] pair) in variables.Zip(probes.Chunk(2)))
        {
            double a = pair[0].X[i] - centre.X[i];
            double b = pair[1].X[i] - centre.X[i];
            double slopeToA = (pair[0].Value - centre.Value) / a;
            double slopeToB = (pair[1].Value - centre.Value) / b;
            double slope = (slopeToA * b - slopeToB * a) / (b - a);
            Curvatures[i] = 2 * (slopeToA - slopeToB) / (a - b);
            if (!box.Bounds.Blocks(i, centre.X[i], -slope))
            {
                Gradient[i] = slope;
                errors[i] = deviation / Math.Abs(a);
            }
        }
    }

    /// <summary>The projected gradient.</summary>
    public double[] Gradient { get; }

    public double[] Curvatures { get; }

    public double Norm => Vectors.Norm(Gradient);

    /// <summary>What noise may have added to the norm or taken from it.</summary>
    public double Error => Vectors.Norm(errors);

    private static double[][] Probes(BlackBox box, double[] x, int i, double step)
    {
        double first = box.IsInside(i, x[i] + step) ? step : -step;
        double second = box.IsInside(i, x[i] - first) ? -first : 2 * first;
        return [x.Along(i, first), x.Along(i, second)];
    }
}
