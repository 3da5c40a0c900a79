namespace Descent.Cli.Studies;

internal static class Statistics
{
    /// <summary>The value that this share of the others lie below, interpolated. Infinite values count as highest.</summary>
    public static double Quantile(this IEnumerable<double> values, double share)
    {
        double[] sorted = [.. values.Order()];
        double position = share * (sorted.Length - 1), below = sorted[(int)position], above = sorted[(int)Math.Ceiling(position)];
        return below == above ? below : below + (position - (int)position) * (above - below);
    }

    /// <summary>The least-squares line y = slope · x + intercept.</summary>
    public static (double Slope, double Intercept) FitLine(IReadOnlyList<(double X, double Y)> points)
    {
        double meanX = points.Average(point => point.X), meanY = points.Average(point => point.Y);
        double slope = points.Sum(point => (point.X - meanX) * (point.Y - meanY)) / points.Sum(point => (point.X - meanX) * (point.X - meanX));
        return (slope, meanY - slope * meanX);
    }
}
