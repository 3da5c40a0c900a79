using Descent.Engine;

namespace Descent.Methods.SmallProblems;

/// <summary>
/// The end of the best attempt so far. Only a clearly lower one replaces it: a later attempt may find the same fit
/// with its terms exchanged, and the first is the one nearer the start.
/// </summary>
internal sealed class Answer(double[] start)
{
    private readonly double[] x = new double[start.Length];
    private double gradientNorm, noise;

    public ReadOnlySpan<double> X => x;

    public double Value { get; private set; } = double.PositiveInfinity;

    /// <summary>Whether the curvature has shown a minimum there.</summary>
    public bool IsMinimum { get; set; }

    public Estimate Estimate => new(x, Value, gradientNorm);

    public bool IsClearlyAbove(double value) => Value > value + noise;

    public bool IsClearlyBelow(double value) => Value < value - noise;

    public void Replace(Point point, double valueNoise)
    {
        point.X.AsSpan().CopyTo(x);
        (Value, gradientNorm, noise, IsMinimum) = (point.Value, point.GradientNorm, valueNoise, false);
    }

    public bool IsWithin(double share, ReadOnlySpan<double> other)
    {
        for (int i = 0; i < x.Length; i++)
        {
            if (Math.Abs(other[i] - x[i]) > share * Math.Max(Math.Abs(x[i]), share * Math.Abs(start[i])))
            {
                return false;
            }
        }

        return true;
    }
}
