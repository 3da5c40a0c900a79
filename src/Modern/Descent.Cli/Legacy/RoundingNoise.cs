namespace Descent.Cli.Legacy;

/// <summary>
/// An objective as another program might round it: the point, the value and the gradient are each moved in their
/// last digits. Like real rounding, and unlike random noise, the errors are the same whenever the point is.
/// </summary>
internal sealed class RoundingNoise(IObjective exact, int size, int seed) : IObjective
{
    // Some hundreds of units in the last place: what a sum of that many terms may lose in another order.
    private const double RelativeError = 1e-13;

    private readonly double[] moved = new double[size];

    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        Disturb(x, moved);
        double value = exact.Evaluate(moved, gradient);
        Disturb(gradient, gradient);
        return Disturb(value, index: -1);
    }

    private void Disturb(ReadOnlySpan<double> values, Span<double> disturbed)
    {
        for (int i = 0; i < values.Length; i++)
        {
            disturbed[i] = Disturb(values[i], i);
        }
    }

    private double Disturb(double value, int index)
    {
        // Read as a signed fraction, the hash lies between -1 and 1.
        ulong hash = Digest.Of([value, index, seed, value]);
        return value * (1 + RelativeError * ((long)hash / (double)long.MaxValue));
    }
}
