using Descent.Engine;

namespace Descent.Methods.DerivativeFree;

/// <summary>
/// Tells a minimum from a point far out in a valley that falls for ever and narrows as it goes, as where two terms of a
/// fit grow and cancel. No probe close by can follow such a valley. So the variable that has grown most is doubled and
/// held, and the others are minimised afresh: beyond a minimum, f must be higher.
/// </summary>
internal static class RunawayTest
{
    // A variable is suspect once it has grown to this many times its first size.
    private const double SuspectGrowth = 1e4;

    // The search among the other variables may make so many iterations for each.
    private const int MostIterationsAVariable = 50;
    private const double FinalResolution = 1e-13;
    private const int MostVariables = 100;

    /// <summary>The variables that are far larger than at the start, the one that has grown most first.</summary>
    public static int[] GrownVariables(BlackBox box, double[] x)
    {
        double[] growths = [.. x.Zip(box.Sizes(box.Start.X), (value, firstSize) => Math.Abs(value) / firstSize)];
        return [.. box.Free.Where(i => growths[i] > SuspectGrowth).OrderByDescending(i => growths[i])];
    }

    /// <summary>The verdict if a variable runs away, or else null.</summary>
    public static Stop? Examine(BlackBox box, Sample point, NoiseLevel noise)
    {
        int[] grown = GrownVariables(box, point.X);
        double[] doubled = [.. point.X.Select((x, i) => grown.Contains(i) ? 2 * x : x)];
        if (grown.Length == 0 || box.Free.Length > MostVariables || grown.Any(i => !box.IsInside(i, doubled[i])))
        {
            return null;
        }

        Sample further = box.Sample(doubled);
        double[] steps = [.. doubled.Select((x, i) => i == grown[0] ? 0 : Math.Abs(x) / 4)];
        if (further.IsFinite && ModelSearch.Begin(box, further, steps) is { } search)
        {
            further = search.DescendTo(FinalResolution, MostIterationsAVariable * box.Free.Length);
        }

        bool isLower = further.Value < point.Value - noise.Clear - box.Negligible(point.Value);
        return isLower ? Verdicts.Runaway(box.Name(grown[0])) : null;
    }
}
