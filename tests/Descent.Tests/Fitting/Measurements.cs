using System.Globalization;
using Descent.Numerics;

namespace Descent.Tests.Fitting;

/// <summary>Data for the tests of fitting.</summary>
internal static class Measurements
{
    public const string Decay = "y = a*exp(-k*x) + c";

    /// <summary>Evenly spaced x, and y from a curve with seeded normal noise.</summary>
    public static Dictionary<string, double[]> Of(
        Func<double, double> curve,
        double noise,
        int rows = 40,
        double from = 0,
        double to = 10)
    {
        var random = new SeededRandom(3);
        double[] x = [.. Enumerable.Range(0, rows).Select(i => from + (to - from) * i / (rows - 1))];
        return new() { ["x"] = x, ["y"] = [.. x.Select(place => curve(place) + noise * random.NextNormal())] };
    }

    /// <summary>Columns of comma-separated numbers.</summary>
    public static Dictionary<string, double[]> Columns(IEnumerable<string> lines, params string[] names)
    {
        double[][] rows = [.. lines.Select(line => Numbers(line, ','))];
        return names.Index().ToDictionary(name => name.Item, name => Array.ConvertAll(rows, row => row[name.Index]));
    }

    public static double[] Numbers(string text, char separator) =>
        [.. text.Split(separator).Select(number => double.Parse(number, CultureInfo.InvariantCulture))];

    public static Dictionary<string, double> Named(params (string Name, double Value)[] values) =>
        values.ToDictionary();
}
