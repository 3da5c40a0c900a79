namespace Descent.Tests.WithoutGradient;

/// <summary>Runs a method on a function of values alone, and checks from outside what it asked for.</summary>
internal static class Watched
{
    /// <summary>
    /// Checks the count of evaluations, and that none is outside the bounds or at a point that is NaN.
    /// </summary>
    public static Result Solve(Func<double[], double> function, double[] start, Settings settings) =>
        Solve(function, start, settings, out _);

    public static Result Solve(
        Func<double[], double> function,
        double[] start,
        Settings settings,
        out List<double[]> asked)
    {
        List<double[]> points = asked = [];
        Result result = Minimizer.Minimize(Measure, start, settings);
        Bounds bounds = settings.Bounds ?? Bounds.None;
        Assert.That(points, Has.Count.EqualTo(result.Evaluations));
        Assert.That(points.Where(x => !IsInside(x)), Is.Empty);
        return result;

        bool IsInside(double[] x) =>
            Enumerable.Range(0, x.Length).All(i => x[i] >= bounds.Lower(i) && x[i] <= bounds.Upper(i));

        double Measure(ReadOnlySpan<double> x)
        {
            points.Add(x.ToArray());
            return function(points[^1]);
        }
    }

    public static double Square(double value) => value * value;

    public static double Rosenbrock(double[] x) =>
        x.Zip(x.Skip(1), (a, b) => 100 * Square(b - a * a) + Square(1 - a)).Sum();
}
