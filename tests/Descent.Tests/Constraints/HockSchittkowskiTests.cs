using System.Globalization;
using Descent.Numerics;

namespace Descent.Tests.Constraints;

internal sealed class HockSchittkowskiTests
{
    private static readonly HockSchittkowski[] Problems =
        HockSchittkowski.Read(Repository.Fixture("constraints", "hock-schittkowski.txt"));

    // Vertices that are strict local minima: (-1/2, √½), (-1/2, √¾) and (1, 5/3, 1/3, 0, 1/3, 5/3).
    private static readonly Dictionary<int, double> OtherMinima = new()
    {
        [16] = 100 * Math.Pow(Math.Sqrt(0.5) - 0.25, 2) + 2.25,
        [20] = 100 * Math.Pow(Math.Sqrt(0.75) - 0.25, 2) + 2.25,
        [55] = 20.0 / 3,
    };

    private static IEnumerable<int> Numbers => Problems.Select(problem => problem.Number);

    [TestCaseSource(nameof(Numbers))]
    public void ConvergesToAMinimum(int number)
    {
        HockSchittkowski problem = Find(number);
        Result result = Minimizer.Minimize(problem.CreateObjective(), problem.Start, problem.Settings);
        Assert.That(result.Converged, result.Message);
        AssertSolved(problem, result.X);
        Assert.That(result.Evaluations, Is.LessThan(200));
    }

    [TestCaseSource(nameof(Numbers))]
    public void UnitsChangeNeitherTheAnswerNorTheVerdict(int number)
    {
        HockSchittkowski problem = Find(number);
        var random = new SeededRandom(number);
        double[] units = Array.ConvertAll(problem.Start, _ => Unit());
        ConstraintRows rows = problem.Formula.Constraints.Single().CreateRows(units.Length);
        var settings = new Settings
        {
            Constraints = [.. Enumerable.Range(0, rows.Count).Select(row => ScaledRow(row, Unit()))],
            Bounds = new Bounds(
                [.. units.Select((unit, j) => unit * problem.Bounds.Lower(j))],
                [.. units.Select((unit, j) => unit * problem.Bounds.Upper(j))]),
        };
        ValueAndGradientFunction objective = Scaled(problem.CreateObjective().Evaluate, Unit());

        Result result = Minimizer.Minimize(objective, Componentwise.Product(problem.Start, units), settings);

        Assert.That(result.Converged, result.Message);
        AssertSolved(problem, Unscaled(result.X));

        double Unit() => Math.Pow(10, 24 * random.NextDouble() - 12);

        double[] Unscaled(double[] x) => [.. x.Select((value, j) => value / units[j])];

        ValueAndGradientFunction Scaled(ValueAndGradientFunction function, double factor) => (x, gradient) =>
        {
            double value = function(Unscaled([.. x]), gradient);
            Componentwise.Times(factor, Unscaled([.. gradient])).CopyTo(gradient);
            return factor * value;
        };

        Constraint ScaledRow(int row, double factor)
        {
            (double lower, double upper) = rows.Limits(row);
            return Constraint.Between(Scaled(HockSchittkowski.Row(rows, row), factor), factor * lower, factor * upper);
        }
    }

    [Test]
    public void NeedsNoGradients([Values(13, 33, 54, 61, 71, 74, 84, 93, 106, 108, 114)] int number)
    {
        HockSchittkowski problem = Find(number);
        ConstraintRows rows = problem.Formula.Constraints.Single().CreateRows(problem.Start.Length);
        Constraint[] constraints = [.. Enumerable.Range(0, rows.Count).Select(ByValues)];
        Settings settings = problem.Settings with { Constraints = constraints };

        Result result = Minimizer.Minimize(problem.CreateObjective().Value, problem.Start, settings);

        Assert.That(result.Converged, result.Message);
        AssertSolved(problem, result.X);

        Constraint ByValues(int row)
        {
            IObjective function = new FunctionObjective(HockSchittkowski.Row(rows, row));
            return Constraint.Between(function.Value, rows.Limits(row).Lower, rows.Limits(row).Upper);
        }
    }

    [Test]
    public void SixPrintedDigitsGiveFourRightOnes([Values(10, 12, 35, 40, 42, 62, 64, 66, 86, 113, 118)] int number)
    {
        HockSchittkowski problem = Find(number);
        IObjective exact = problem.CreateObjective();

        Result result = Minimizer.Minimize(Printed, problem.Start, problem.Settings);

        Assert.That(result.Converged, result.Message);
        Assert.That(exact.Value(result.X), Is.EqualTo(problem.Minimum).Within(0.005).Percent);
        Assert.That(result.Evaluations, Is.LessThan(2_000));

        double Printed(ReadOnlySpan<double> x) =>
            double.Parse(exact.Value(x).ToString("G6", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }

    private static HockSchittkowski Find(int number) => Problems.Single(problem => problem.Number == number);

    private static void AssertSolved(HockSchittkowski problem, double[] x)
    {
        double minimum = OtherMinima.GetValueOrDefault(problem.Number, problem.Minimum);
        HockSchittkowski reachable = problem with { Minimum = minimum };
        Assert.That(reachable.IsSolvedBy(x), $"f = {problem.CreateObjective().Value(x)}");
    }
}
