using Descent.Problems;
using Descent.Problems.Mgh;

namespace Descent.Tests.Engine;

[TestFixtureSource(typeof(GradientMethods), nameof(GradientMethods.All))]
internal sealed class HonestyTests(Method method)
{
    [Test]
    public void ClaimsOnlyWhatIsTrueOnTheMghProblems()
    {
        var settings = new Settings { Method = method, Tolerance = 1e-6, MaxEvaluations = 10_000 };
        using var all = Assert.EnterMultipleScope();
        foreach (TestProblem problem in MghProblems.All)
        {
            IObjective objective = problem.Create(problem.DefaultSize);
            double[] start = problem.Start(problem.DefaultSize);
            double[] gradient = new double[start.Length];
            Result result = Minimizer.Minimize(objective, start, settings);
            Assert.That(result.Value, Is.EqualTo(objective.Evaluate(result.X, gradient)), problem.Name);
            Assert.That(result.Value, Is.LessThanOrEqualTo(objective.Value(start)), problem.Name);
            Assert.That(!result.Converged || gradient.Sum(g => g * g) <= 1e-12, Is.True, problem.Name);
            Assert.That(
                result.Status,
                Is.Not.AnyOf(StopReason.GradientMismatch, StopReason.Unbounded, StopReason.NotFinite),
                problem.Name);
        }
    }
}
