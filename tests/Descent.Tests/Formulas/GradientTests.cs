using Descent.Formulas;
using Descent.Problems;

namespace Descent.Tests.Formulas;

internal sealed class GradientTests
{
    [TestCase("rosenbrock", "sum(i=1..n-1, (1 - x[i])^2 + 100*(x[i+1] - x[i]^2)^2)")]
    [TestCase(
        "broyden-tridiagonal",
        "sum(i=1..n, ((3 - 2*x[i])*x[i] - if(i > 1, x[i-1], 0) - if(i < n, 2*x[i+1], 0) + 1)^2)")]
    [TestCase(
        "variably-dimensioned",
        "sum(i=1..n, (x[i] - 1)^2) + sum(i=1..n, i*(x[i] - 1))^2 + sum(i=1..n, i*(x[i] - 1))^4")]
    [TestCase(
        "nazareth",
        "sum(i=1..n, (n + i - sum(j=1..n, 5*(1 + mod(i,5) + mod(j,5))*sin(x[j]) + (i + j)/10*cos(x[j])))^2)")]
    [TestCase("zakharov", "sum(i=1..n, x[i]^2) + sum(i=1..n, i*x[i]/2)^2 + sum(i=1..n, i*x[i]/2)^4")]
    [TestCase("trigonometric", "sum(i=1..n, (n - sum(j=1..n, cos(x[j])) + i*(1 - cos(x[i])) - sin(x[i]))^2)")]
    [TestCase("dixon-price", "(x[1]-1)^2 + sum(i=2..n, i*(2*x[i]^2 - x[i-1])^2)")]
    public void AThesisFunctionAgreesWithTheBuiltInOne(string name, string text)
    {
        var random = new Random(1);
        Formula formula = Formula.Parse(text);
        foreach (int size in (int[])[2, 9, 128, 129, 300, 9])
        {
            IObjective objective = formula.Create(size);
            for (int repeat = 0; repeat < 2; repeat++)
            {
                double[] x = RandomFormulas.Point(random, size);
                double[] expected = new double[size];
                double[] actual = new double[size];
                double value = TestProblems.Find(name)!.Create(size).Evaluate(x, expected);
                Assert.That(objective.Evaluate(x, actual), Is.EqualTo(value).Within(1e-9).Percent);
                Assert.That(objective.Value(x), Is.EqualTo(value).Within(1e-9).Percent);
                Assert.That(actual, Is.EqualTo(expected).Within(1e-11 * expected.Max(Math.Abs)));
            }
        }
    }

    [TestCase(3, 4, 1500)]
    [TestCase(11, 4, 300)]
    [TestCase(140, 2, 60)]
    public void RandomFormulasAgreeWithFiniteDifferences(int size, int depth, int trials)
    {
        var random = new Random(size);
        for (int trial = 0; trial < trials; trial++)
        {
            string text = "x[1] + " + new RandomFormulas(random).Next(depth);
            IObjective objective = Formula.Parse(text).Create(size);
            double[] x = RandomFormulas.Point(random, size);
            double[] gradient = new double[size];
            objective.Evaluate(RandomFormulas.Point(random, size), gradient);
            double value = objective.Evaluate(x, gradient);
            Assert.That(objective.Value(x), Is.EqualTo(value), text);
            double[] differences = [.. Enumerable.Range(0, size).Select(i => Difference(objective, x, i))];
            double allowed = 1e-5 * (1 + Math.Abs(value) + differences.Max(Math.Abs));
            Assert.That(gradient, Is.EqualTo(differences).Within(allowed), text);
        }
    }

    private static double Difference(IObjective objective, double[] x, int i)
    {
        const double Step = 1e-7;
        double[] above = [.. x];
        double[] below = [.. x];
        above[i] += Step;
        below[i] -= Step;
        return (objective.Value(above) - objective.Value(below)) / (2 * Step);
    }
}
