using Benchmarks.WithoutGradient;

namespace Descent.Tests.WithoutGradient;

internal sealed class MoreWildTests
{
    // The values at the starts that the authors publish with their code, to six digits.
    [TestCase(1, 7.20000e+01, 5.40000e+01, 7.19428e+01)]
    [TestCase(4, 1.16859e+09, 1.76365e+05, 1.16771e+09)]
    [TestCase(5, 4.98920e+06, 1.11890e+04, 4.98494e+06)]
    [TestCase(10, 1.06000e+04, 1.40000e+02, 1.05909e+04)]
    [TestCase(23, 7.36782e+01, 3.43398e+01, 7.36733e+01)]
    [TestCase(34, 2.67406e-02, 3.16982e-01, 2.67299e-02)]
    [TestCase(36, 1.61741e+01, 1.63733e+01, 1.61588e+01)]
    [TestCase(42, 1.80800e+03, 1.28000e+02, 1.80885e+03)]
    [TestCase(45, 9.86875e+01, 2.67500e+01, 9.87522e+01)]
    [TestCase(51, 1.13001e+13, 1.13405e+07, 1.12997e+13)]
    [TestCase(53, 3.36582e+10, 2.64839e+05, 3.36341e+10)]
    public void TheProblemsAreThePublishedOnes(int number, double smooth, double kinked, double rippled)
    {
        List<MoreWildProblem> problems = MoreWildProblems.Create();
        MoreWildProblem problem = problems[number - 1];
        Form[] forms = [Form.Smooth, Form.Kinked, Form.Rippled];
        double[] values = [.. forms.Select(form => problem.Measured(form, 1e-3, seed: 0)(problem.Start))];
        Assert.That(values, Is.EqualTo([smooth, kinked, rippled]).Within(1e-3).Percent);
        Assert.That(problems, Has.Count.EqualTo(53));
    }

    [TestCase(Form.Smooth, 75, 96)]
    [TestCase(Form.Kinked, 40, 55)]
    [TestCase(Form.Rippled, 70, 90)]
    [TestCase(Form.Noisy, 65, 88)]
    public void TheDefaultSolvesItsShare(Form form, double withFewValues, double withMore)
    {
        // Runs on kinks depend on the last digits of the start as noisy runs do on the seed, so both are averaged.
        int[] seeds = form is Form.Kinked or Form.Noisy ? [11, 12, 13] : [11];
        var score = new MoreWildScore(form, seeds) { StartShift = form == Form.Kinked ? 1e-9 : 0 };
        BudgetedMethod method = MoreWildScore.Ours(new Auto());
        Assert.That(score.PercentSolved(method, budget: 20), Is.AtLeast(withFewValues));
        Assert.That(score.PercentSolved(method, budget: 100), Is.AtLeast(withMore));
    }
}
