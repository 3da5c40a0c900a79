using Descent;

namespace Reproduce.Reports;

/// <summary>The runs on f = a x² + 2xy + b y² - 2x - 3y.</summary>
internal static class QuadraticReplay
{
    public static List<Replayed> Run(string folder) => [.. CsvRow.Read(folder, "quadratic.csv").Select(Replay)];

    private static Replayed Replay(CsvRow row)
    {
        double a = row.Number("a");
        double b = row.Number("b");
        double[] start = [row.Number("x0"), row.Number("y0")];
        var settings = new Settings { Tolerance = row.Number("tolerance"), MaxIterations = 1000 };
        var stepSplitting = new SteepestDescent { LineSearch = new StepSplitting() };
        Result result = row["method"] == "step-splitting"
            ? Minimizer.Minimize(Quadratic, start, settings with { Method = stepSplitting })
            : LinearConjugateGradient.Solve(new[,] { { 2 * a, 2 }, { 2, 2 * b } }, [2, 3], start, settings);
        return new Replayed(row, $"{row["method"]}, {row["basis"]}", $"{row["source"]} from ({row["x0"]}, {row["y0"]})")
            .Compare("x", result.X[0])
            .Compare("y", result.X[1])
            .Compare("iterations", result.Iterations)
            .Compare("f", result.Value);

        double Quadratic(ReadOnlySpan<double> point, Span<double> gradient)
        {
            double x = point[0];
            double y = point[1];
            gradient[0] = 2 * a * x + 2 * y - 2;
            gradient[1] = 2 * x + 2 * b * y - 3;
            return a * x * x + 2 * x * y + b * y * y - 2 * x - 3 * y;
        }
    }
}
