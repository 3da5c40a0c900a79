using static System.Math;

namespace Descent.Problems;

/// <summary>The functions of the report on interval searches and of the report on a quadratic.</summary>
internal static class ReportProblems
{
    public static IReadOnlyList<TestProblem> All { get; } =
    [
        OnInterval(
            "interval-f1",
            "(x - 2)^2 + x ln(x + 3)",
            x => (x - 2) * (x - 2) + x * Log(x + 3),
            x => 2 * (x - 2) + Log(x + 3) + x / (x + 3)),
        OnInterval(
            "interval-f2",
            "5^x + (2 - cos x)^2",
            x => Pow(5, x) + (2 - Cos(x)) * (2 - Cos(x)),
            x => Pow(5, x) * Log(5) + 2 * (2 - Cos(x)) * Sin(x)),
        OnInterval(
            "interval-f3",
            "e^x (x^3 - 1) + (x - 1) sin x",
            x => Exp(x) * (x * x * x - 1) + (x - 1) * Sin(x),
            x => Exp(x) * (x * x * x + 3 * x * x - 1) + Sin(x) + (x - 1) * Cos(x)),
        new(
            "quadratic",
            "3x^2 + 2xy + 2y^2 - 2x - 3y",
            Sizes.Exactly(2),
            _ => new FunctionObjective(Quadratic),
            Starts.Everywhere(0)),
    ];

    private static TestProblem OnInterval(
        string name, string formula, Func<double, double> value, Func<double, double> slope)
    {
        string description = formula + " on [-1, 3]";
        return new(name, description, Sizes.Exactly(1), _ => new FunctionObjective(Evaluate), Starts.Everywhere(1))
        {
            Bounds = new Bounds(-1, 3),
        };

        double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
        {
            gradient[0] = slope(x[0]);
            return value(x[0]);
        }
    }

    private static double Quadratic(ReadOnlySpan<double> point, Span<double> gradient)
    {
        double x = point[0];
        double y = point[1];
        gradient[0] = 6 * x + 2 * y - 2;
        gradient[1] = 2 * x + 4 * y - 3;
        return 3 * x * x + 2 * x * y + 2 * y * y - 2 * x - 3 * y;
    }
}
