using Descent.Numerics;

namespace Descent.Intervals;

internal readonly record struct Sample(double X, double Value)
{
    /// <summary>The value to compare: outside its domain a function counts as high.</summary>
    public double Height => double.IsNaN(Value) ? double.PositiveInfinity : Value;
}

/// <summary>The values seen so far, and what they prove about the minimiser when rounding is allowed for.</summary>
internal sealed class Samples(Interval whole)
{
    private const int MostBlindProbes = 128;

    private readonly List<Sample> samples = [];
    private double largest;

    public int Count => samples.Count;

    /// <summary>The first sample of the least height.</summary>
    public Sample Lowest => samples.MinBy(sample => sample.Height);

    public void Add(Sample sample)
    {
        samples.Add(sample);
        largest = double.IsFinite(sample.Value) ? Math.Max(largest, Math.Abs(sample.Value)) : largest;
    }

    /// <summary>Forgets all outside an interval that is known to hold the minimiser.</summary>
    public void Restrict(Interval known)
    {
        whole = known;
        samples.RemoveAll(sample => sample.X < known.Lower || sample.X > known.Upper);
    }

    /// <summary>From the nearest point on each side of the lowest that is higher by more than rounding.</summary>
    public Interval Proven()
    {
        Sample lowest = Lowest;
        double level = lowest.Height + Noise(lowest.Height);
        (double lower, double upper) = whole;
        foreach (Sample sample in samples.Where(sample => sample.Height > level))
        {
            (lower, upper) = sample.X < lowest.X ? (Math.Max(lower, sample.X), upper) : (lower, Math.Min(upper, sample.X));
        }

        return new(lower, upper);
    }

    /// <summary>A point whose value could narrow <see cref="Proven"/>, or null if there is none.</summary>
    public double? MostTelling()
    {
        Interval proven = Proven();
        double[] level = [.. samples.Select(sample => sample.X).Where(x => x > proven.Lower && x < proven.Upper).Order()];
        if (level.Length == 0 || double.IsPositiveInfinity(Lowest.Height))
        {
            double[] edges = [proven.Lower, .. level, proven.Upper];
            return level.Length < MostBlindProbes ? Middle(edges.Zip(edges[1..], (a, b) => new Interval(a, b)).MaxBy(gap => gap.Width)) : null;
        }

        // Two equal values may stand on either side of a dip. Three show a level stretch, whose edges are then sought.
        Interval flat = new(level[0], level[^1]), left = new(proven.Lower, flat.Lower), right = new(flat.Upper, proven.Upper);
        Interval wider = left.Width > right.Width ? left : right;
        return (level.Length == 2 ? Middle(flat) : null) ?? (wider.Width > flat.Width / 16 ? Middle(wider) : null);
    }

    private static double? Middle(Interval gap) => gap.Lower + gap.Width / 2 is var middle && middle > gap.Lower && middle < gap.Upper ? middle : null;

    private double Noise(double lowest)
    {
        double grain = samples.Select(sample => sample.Value).Where(double.IsNormal).Order().Take(Grain.Witnesses).Select(Grain.Of).DefaultIfEmpty().Min();
        return Math.Max(4 * Rounding.Epsilon * Math.Abs(lowest), Math.Min(2 * grain, 4 * Rounding.Epsilon * largest));
    }
}
