namespace Descent.Cli.Studies;

internal static class Statistics
{
    /// <summary>The value that this share of the others lie below, interpolated. Infinity counts as highest.</summary>
    public static double Quantile(this IEnumerable<double> values, double share)
    {
        double[] sorted = [.. values.Order()];
        double position = share * (sorted.Length - 1);
        double below = sorted[(int)position];
        double above = sorted[(int)Math.Ceiling(position)];
        return below == above ? below : below + (position - (int)position) * (above - below);
    }
}
