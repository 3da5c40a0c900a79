using Descent.Numerics;

namespace Descent.Strategies.Constraints;

/// <summary>
/// The noise in an objective that has values only, such as a program that prints six digits. After J. Moré and S. Wild,
/// "Estimating computational noise", SIAM Journal on Scientific Computing 33 (2011).
/// </summary>
internal sealed class ValueNoise(ConstrainedProblem problem)
{
    // The spacing of the samples in scales is widened until f changes.
    private const double FirstSpacing = 1e-7;
    private const double LastSpacing = 1e-2;
    private const double Widening = 30;

    // One value may differ from another by this many standard deviations.
    private const double Deviations = 3;

    // Less noise than this, as a share of how f varies, the engine's differences can bear. More is given no wider
    // steps.
    private const double LeastShare = 1e-13;
    private const double LargestShare = 1e-4;

    // The samples lie on a line, clear of the point itself, which may be a kink. They are spaced unevenly, as even
    // steps on a staircase can all rise by the same amount.
    private static readonly double[] Positions = [10, 11.37, 12.11, 13.59, 14.23, 15.83, 16.47, 17.71, 18.29, 19.97];

    /// <summary>The change of f that noise can explain; 0 if it is no more than rounding.</summary>
    public double Level { get; private set; }

    /// <summary>The same as a share of how f varies when the variables change by their scales.</summary>
    public double Share { get; private set; }

    /// <summary>Measures the noise near a point, and returns the point with a gradient that allows for it.</summary>
    public Iterate Calibrate(Iterate point)
    {
        if (problem.Run.Capabilities.HasGradient || !point.IsDefined)
        {
            return point;
        }

        double[] direction = problem.RandomMove(point.X, problem.Scales.At(point.X));
        double spacing = FirstSpacing;
        double[] values = Sample(point.X, direction, spacing);
        while (values.Distinct().Count() <= values.Length / 2 && spacing * Widening <= LastSpacing)
        {
            spacing *= Widening;
            values = Sample(point.X, direction, spacing);
        }

        double level = Scatter(values);
        double share = level / (Math.Abs(point.Value) + Math.Abs(values[^1] - values[0]) / (values.Length * spacing));
        bool wasNoisy = Level > 0;
        if (share > LeastShare)
        {
            Level = level;
            Share = Math.Min(share, LargestShare);
        }

        return Level > 0 && !wasNoisy ? problem.At(point.X) : point;
    }

    /// <summary>The change of f that noise can explain among points that lie this step apart.</summary>
    public double Along(double[] x, double[] step) => Scatter(Sample(x, step, 1));

    // A smooth function's third differences keep their sign, and those at a kink change it once.
    private static double Scatter(double[] values)
    {
        double[] differences = [.. Enumerable.Range(0, values.Length - 3).Select(k => ThirdDifference(values, k))];
        bool[] signs = [.. differences.Where(difference => difference != 0).Select(double.IsPositive)];
        int signChanges = signs.Skip(1).Where((sign, k) => sign != signs[k]).Count();
        double deviation = Vectors.Norm(differences) / Math.Sqrt(differences.Length);
        return signChanges >= 2 && double.IsFinite(deviation) ? Deviations * deviation : 0;
    }

    // The divided difference of four values from this one on, scaled so that independent errors keep their variance.
    private static double ThirdDifference(double[] values, int first)
    {
        double[] nodes = Positions[first..(first + 4)];
        double[] weights = Array.ConvertAll(nodes, Weight);
        double[] rises = Array.ConvertAll(values[first..(first + 4)], value => value - values[first]);
        return Vectors.Dot(weights, rises) / Vectors.Norm(weights);

        double Weight(double node) =>
            nodes.Where(other => other != node).Aggregate(1.0, (weight, other) => weight / (node - other));
    }

    private double[] Sample(double[] x, double[] direction, double spacing)
    {
        double[] values = new double[Positions.Length];
        problem.Run.Evaluator.Values(WriteSample, values);
        return values;

        void WriteSample(int index, Span<double> sample)
        {
            Vectors.AddScaled(x, Positions[index] * spacing, direction, sample);
            problem.Bounds.Project(sample);
        }
    }
}
