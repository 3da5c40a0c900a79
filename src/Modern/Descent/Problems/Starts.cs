namespace Descent.Problems;

/// <summary>Standard starts, as functions of the number of variables.</summary>
internal static class Starts
{
    public static Func<int, double[]> Everywhere(double value) => From((_, _) => value);

    /// <summary>From a formula in i = 1..n and n.</summary>
    public static Func<int, double[]> From(Func<int, int, double> component) =>
        n => [.. Enumerable.Range(1, n).Select(i => component(i, n))];

    public static Func<int, double[]> Repeating(params double[] pattern) =>
        From((i, _) => pattern[(i - 1) % pattern.Length]);
}
