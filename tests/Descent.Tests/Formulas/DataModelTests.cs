using Descent.Formulas;
using Descent.Formulas.Models;
using static System.FormattableString;

namespace Descent.Tests.Formulas;

internal sealed class DataModelTests
{
    [TestCase("log(y) = b10*exp(-b2*t) + A*u", "t u y", "A b2 b10")]
    [TestCase("y = a*t^n + e*pi", "t y", "a n")]
    [TestCase("abs = gamma*abs(t) + gamma(k)", "abs t", "gamma k")]
    [TestCase("y = sum(n=0..2, a[n]*t^n) + sum(k=1..0, b[k]*u)", "t y", "a[0] a[1] a[2]")]
    [TestCase("y = min + (max - min)*max(t, 0)", "t y", "max min")]
    [TestCase("a*t", "t", "a")]
    public void NamesOfColumnsAreDataAndTheRestParameters(string text, string columns, string parameters)
    {
        DataModel model = Parse(text);
        Assert.That(string.Join(' ', model.Columns), Is.EqualTo(columns));
        Assert.That(string.Join(' ', model.Parameters), Is.EqualTo(parameters));
    }

    [Test]
    public void AColumnWinsOverAConstant()
    {
        var model = DataModel.Parse("2*e = a*n + pi", name => name is "e" or "n" or "pi");
        double[][] columns = [[1], [2], [3]];
        Assert.That(Values(model, model.Left!, [10], columns), Is.EqualTo([2]));
        Assert.That(Values(model, model.Right, [10], columns), Is.EqualTo([23]));
    }

    [TestCase("y = a*e^(-k*t)", false)]
    [TestCase("y = d*t + e*t^2", true)]
    public void AnEThatIsNoBaseIsDoubtful(string text, bool doubtful) =>
        Assert.That(Parse(text).HasDoubtfulE, Is.EqualTo(doubtful));

    [TestCase("a*exp(-k*t) + c", "a c")]
    [TestCase("(a + b*t + c*t^2)/(1 + d*t)", "a b c")]
    [TestCase("a*(b*t + c*u + d)", "b c d")]
    [TestCase("d + (a - d)/(1 + (t/c)^b)", "a d")]
    [TestCase("(a + b*t)*(c + d*t + f*u) + g", "c d f g")]
    [TestCase("a*t + a*b*u + sin(c) + c", "a")]
    [TestCase("a*(a + t) + b^2", "")]
    [TestCase("if(t < k, a + b*t, a + b*k + c*(t - k))", "a b c")]
    [TestCase("sum(k=1..3, a[k]*exp(-b[k]*t))", "a[1] a[2] a[3]")]
    public void TheLargestLinearSetIsFound(string text, string linear)
    {
        DataModel model = Parse(text);
        Assert.That(string.Join(' ', model.LinearParameters.Select(k => model.Parameters[k])), Is.EqualTo(linear));
    }

    // The same expression as an objective, with the row's data written in, is computed by other code.
    [Test]
    public void EveryRowAgreesWithTheFormulaOfThatRow([Values(1, 13, 300)] int rows)
    {
        var random = new Random(rows);
        double[] data = RandomFormulas.Point(random, rows + 2);
        string[] operands = ["(a*T + b)", "(c*T)", "(a*c - b)", "T", "b"];
        foreach (string shape in RandomFormulas.Shapes.Concat(RandomFormulas.Shapes))
        {
            string first = operands[random.Next(operands.Length)];
            string second = operands[random.Next(operands.Length)];
            string text = "a*b*c*T + " + shape.Replace("A", first).Replace("B", second);
            DataModel model = Parse(text.Replace('T', 't'));
            int[] chosen = random.Next(2) == 0 ? [0, 1, 2] : [2, 0];
            var evaluator = new RowEvaluator(model.Compile(model.Right, chosen), rows);
            double[] values = new double[rows];
            double[] jacobian = new double[chosen.Length * (rows + 1)];
            double[] parameters = [];
            for (int repeat = 0; repeat < 2; repeat++)
            {
                parameters = RandomFormulas.Point(random, 3);
                evaluator.SetParameters(parameters);
                evaluator.Evaluate([data], 2, values, jacobian, rows + 1);
            }

            foreach (int row in (int[])[0, rows / 2, rows - 1])
            {
                double[] gradient = new double[3];
                IObjective objective = Formula.Parse(text.Replace("T", Invariant($"({data[row + 2]})"))).Create(3);
                Assert.That(values[row], Is.EqualTo(objective.Evaluate(parameters, gradient)).Within(1e-13), text);
                IEnumerable<double> slopes = chosen.Select((_, k) => jacobian[k * (rows + 1) + row]);
                Assert.That(slopes, Is.EqualTo(chosen.Select(j => gradient[j])).Within(1e-13), text);
            }
        }
    }

    [Test]
    public void TheBranchNotTakenDoesNoHarm()
    {
        DataModel model = Parse("y = if(t > k, a*sqrt(t - k), log(a - 3)*0 + 1)");
        var evaluator = new RowEvaluator(model.Compile(model.Right, [0, 1]), 1);
        double[] values = [0];
        double[] jacobian = [0, 0];
        evaluator.SetParameters([2, 1]);
        evaluator.Evaluate([[5]], 0, values, jacobian, 1);
        Assert.That(values.Concat(jacobian), Is.EqualTo([4, 2, -0.5]));
    }

    [Test]
    public void EvaluationAllocatesNothing()
    {
        DataModel model = Parse("y = a*t^b + exp(-k*t)");
        var evaluator = new RowEvaluator(model.Compile(model.Right, [0, 1, 2]), 1000);
        double[][] columns = [[.. Enumerable.Range(0, 1000).Select(i => i / 10.0)]];
        double[] parameters = [1, 2, 3];
        double[] values = new double[1000];
        double[] jacobian = new double[3000];
        long allocated = 0;
        for (int repeat = 0; repeat < 2; repeat++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            evaluator.SetParameters(parameters);
            evaluator.Evaluate(columns, 0, values, jacobian, 1000);
            allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.That(allocated, Is.Zero);
        Assert.That(jacobian, Has.None.NaN);
    }

    [TestCase("cuont = a*t", "Model, line 1, column 1: 'cuont' is not a column")]
    [TestCase("y = a = t", "only one '='")]
    [TestCase("y = a*t[1]", "takes no index")]
    [TestCase("y = sum(k=1..m, t)", "cannot depend")]
    [TestCase("y = sum(k=1..2.5, a*t)", "whole numbers")]
    [TestCase("y = sum(k=1..1e9, a*t)", "limit")]
    [TestCase("y = sum(k=1..1001, a[k]*t)", "1,000 parameters")]
    public void AMistakeIsExplained(string text, string words) =>
        Assert.That(() => Parse(text), Throws.TypeOf<FormulaException>().With.Message.Contains(words));

    private static DataModel Parse(string text) => DataModel.Parse(text, name => name is "t" or "u" or "y" or "abs");

    private static double[] Values(DataModel model, Node node, double[] parameters, double[][] columns)
    {
        double[] values = new double[columns[0].Length];
        var evaluator = new RowEvaluator(model.Compile(node, []), values.Length);
        evaluator.SetParameters(parameters);
        evaluator.Evaluate(columns, 0, values);
        return values;
    }
}
