using Descent.Problems;
using Descent.Problems.Thesis;

namespace Descent.Tests.Problems;

internal sealed class ThesisProblemTests
{
    private static IEnumerable<string> Names => ThesisProblems.All.Select(problem => problem.Name);

    [Test]
    public void DerivativesAgreeWithDifferences(
        [ValueSource(nameof(Names))] string name, [Values(2, 3, 5, 9, 12, 29)] int size)
    {
        var random = new Random(size);
        double[] x = [.. Enumerable.Range(0, size).Select(_ => 3 * random.NextDouble() - 1.5)];
        double[] diagonal = new double[size];
        IObjective objective = TestProblems.Find(name)!.Create(size);
        GradientCheck check = GradientCheck.At(objective, x);
        Assert.That(check.Passed, Is.True, check.ToString());

        ((IHessianDiagonal)objective).HessianDiagonal(x, diagonal);
        double Derivative(int i, double shift)
        {
            double[] moved = [.. x];
            double[] gradient = new double[size];
            moved[i] += shift;
            objective.Evaluate(moved, gradient);
            return gradient[i];
        }

        IEnumerable<double> differences =
            Enumerable.Range(0, size).Select(i => (Derivative(i, 1e-5) - Derivative(i, -1e-5)) / 2e-5);
        Assert.That(diagonal, Is.EqualTo(differences).Within(1e-7 * diagonal.Max(Math.Abs)));
    }
}
