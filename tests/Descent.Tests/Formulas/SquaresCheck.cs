namespace Descent.Tests.Formulas;

internal static class SquaresCheck
{
    /// <summary>Checks that f = constant + Σ rᵢ², that ∇f = 2 Jᵀ r, and each column of J against differences.</summary>
    public static void Run(IObjective objective, double[] x, double constant, string name)
    {
        ISumOfSquares squares = objective.Capabilities.SumOfSquares!;
        int count = squares.CountResiduals(x.Length);
        double[] residuals = new double[count];
        double[] jacobian = new double[count * x.Length];
        double[] gradient = new double[x.Length];
        squares.Residuals([.. x.Select(value => 0.9 * value)], residuals, new double[jacobian.Length]);
        double value = squares.Residuals(x, residuals, jacobian);
        Assert.That(value, Is.EqualTo(objective.Value(x)), name);
        Assert.That(value, Is.EqualTo(objective.Evaluate(x, gradient)), name);
        Assert.That(constant + residuals.Sum(r => r * r), Is.EqualTo(value).Within(1e-12 * value), name);
        for (int j = 0; j < x.Length; j++)
        {
            double[] column = jacobian[(j * count)..((j + 1) * count)];
            double[] terms = [.. column.Zip(residuals, (slope, residual) => 2 * slope * residual)];
            Assert.That(terms.Sum(), Is.EqualTo(gradient[j]).Within(1e-11 * (1 + terms.Sum(Math.Abs))), name);

            double step = 1e-7 * (Math.Abs(x[j]) + 0.1);
            double[] above = Shifted(squares, x, j, step);
            double[] below = Shifted(squares, x, j, -step);
            double error = column.Select((slope, i) => Math.Abs(slope - (above[i] - below[i]) / (2 * step))).Max();
            double allowed = 1e-5 * column.Max(Math.Abs) + 1e-12 * (1 + residuals.Max(Math.Abs)) / step;
            Assert.That(error, Is.LessThanOrEqualTo(allowed), name);
        }
    }

    private static double[] Shifted(ISumOfSquares squares, double[] x, int variable, double step)
    {
        double[] moved = [.. x];
        moved[variable] += step;
        double[] residuals = new double[squares.CountResiduals(x.Length)];
        squares.Residuals(moved, residuals, []);
        return residuals;
    }
}
