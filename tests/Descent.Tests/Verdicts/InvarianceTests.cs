using Descent.Formulas;
using Descent.Numerics;

namespace Descent.Tests.Verdicts;

/// <summary>Units, a constant added to f, and further variables leave the answer and the verdict the same.</summary>
internal sealed class InvarianceTests
{
    private const int Draws = 25;

    /// <summary>Problems with one minimiser, up to the signs of its variables.</summary>
    private static IEnumerable<TestCaseData> Problems =>
        from problem in ((string Text, double[] Start, double[] Answer, double Accuracy)[])
        [
            ("100*(y - x^2)^2 + (1 - x)^2", [-1.2, 1], [1, 1], 1e-5),
            ("(x - 1)^2 + 3*(y + x - 3)^2 + (z*y - 1)^2", [0, 0, 0], [1, 2, 0.5], 1e-5),
            ("x^2 + (y^2 - 1)^2", [1, 0], [0, 1], 1e-5),
            ("exp(x) - 2*x + exp(y - x) - y", [3, -2], [Math.Log(3), Math.Log(3)], 1e-5),
            ("sum(i=1..9, (a*exp(-b*i) - 5*exp(-0.3*i))^2)", [1, 1], [5, 0.3], 1e-5),
            ("(x - 2)^4 + (x - 2*y)^2", [0.5, 3], [2, 1], 1e-2),
            ("abs(x - 1) + 2*abs(y - x - 1)", [3, 0.5], [1, 2], 1e-5),
        ]
        select new TestCaseData(problem.Text, problem.Start, problem.Answer, problem.Accuracy)
            .SetArgDisplayNames(problem.Text);

    [TestCaseSource(nameof(Problems))]
    public void TheUnitsOfFAndOfTheVariablesDoNotMatter(string text, double[] start, double[] answer, double accuracy)
    {
        var random = new SeededRandom(1);
        for (int draw = 0; draw < Draws; draw++)
        {
            double[] units = [.. start.Select(_ => draw % 3 == 0 ? 1 : PowerOfTen(random, 12))];
            var disguise = new Disguise(text, units) { Factor = draw % 3 == 1 ? 1 : PowerOfTen(random, 12) };
            AssertFinds(disguise, start, answer, accuracy);
        }
    }

    [TestCaseSource(nameof(Problems))]
    public void NorDoesAConstantInF(string text, double[] start, double[] answer, double accuracy)
    {
        var random = new SeededRandom(2);
        for (int draw = 0; draw < Draws; draw++)
        {
            double constant = (draw % 2 == 0 ? 1 : -1) * PowerOfTen(random, 6);
            var disguise = new Disguise(text, [.. start.Select(_ => 1.0)]) { Constant = constant };
            AssertFinds(disguise, start, answer, accuracy);
        }
    }

    [TestCaseSource(nameof(Problems))]
    public void NorDoFurtherVariables(string text, double[] start, double[] answer, double accuracy)
    {
        foreach (int padding in (int[])[1, 7, 62, 63, 300])
        {
            AssertFinds(new Disguise(text, [.. start.Select(_ => 1.0)]) { Padding = padding }, start, answer, accuracy);
        }
    }

    [Test]
    public void APlateauIsOneInAnyUnits()
    {
        var random = new SeededRandom(3);
        for (int draw = 0; draw < Draws; draw++)
        {
            double[] units = [PowerOfTen(random, 12), PowerOfTen(random, 12)];
            var disguise = new Disguise("1 + exp(-x) + (y - 2)^2", units) { Factor = PowerOfTen(random, 12) };
            Assert.That(disguise.Solve([1, 1]).Converged, Is.False, disguise.ToString());
        }
    }

    private static double PowerOfTen(SeededRandom random, double most) =>
        Math.Pow(10, most * (2 * random.NextDouble() - 1));

    private static void AssertFinds(Disguise disguise, double[] start, double[] answer, double accuracy)
    {
        Result result = disguise.Solve(start);
        using var all = Assert.EnterMultipleScope();
        Assert.That(result.Converged, $"{disguise}: {result.Message}");
        Assert.That(
            disguise.Units.Zip(result.X, (unit, x) => Math.Abs(x / unit)),
            Is.EqualTo(answer).Within(accuracy),
            disguise.ToString());
    }

    /// <summary>Factor · (f(x / units) + Σ (1 + k mod 3) (zₖ - 1)² over the padding z) + Constant</summary>
    private sealed record Disguise(string Text, double[] Units)
    {
        public double Factor { get; init; } = 1;

        public double Constant { get; init; }

        public int Padding { get; init; }

        public Result Solve(double[] start)
        {
            int size = Units.Length;
            IObjective plain = Formula.Parse(Text).Create(size);
            return Minimizer.Minimize(
                (x, gradient) =>
                {
                    double[] inner = [.. x[..size].ToArray().Zip(Units, (value, unit) => value / unit)];
                    double value = plain.Evaluate(inner, gradient[..size]);
                    for (int i = 0; i < x.Length; i++)
                    {
                        double weight = i < size ? 0 : 1 + i % 3;
                        value += weight * (x[i] - 1) * (x[i] - 1);
                        gradient[i] = Factor * (i < size ? gradient[i] / Units[i] : 2 * weight * (x[i] - 1));
                    }

                    return Factor * value + Constant;
                },
                [.. start.Zip(Units, (value, unit) => value * unit), .. new double[Padding]]);
        }

        public override string ToString() => FormattableString.Invariant(
            $"units {string.Join(", ", Units)}, factor {Factor}, constant {Constant}, padding {Padding}");
    }
}
