namespace Descent.Tests.Linear;

internal sealed class LinearConjugateGradientTests
{
    [Test]
    public void SolvesASystemOfAnyScaleInNSteps([Values(1e-170, 1, 1e170)] double scale)
    {
        double[,] matrix = { { 6 * scale, 2 * scale }, { 2 * scale, 4 * scale } };
        Result result = LinearConjugateGradient.Solve(matrix, [2 * scale, 3 * scale]);
        Assert.That((result.Status, result.Iterations), Is.EqualTo((StopReason.Converged, 2L)));
        Assert.That(result.X.Append(result.Value / scale), Is.EqualTo([0.1, 0.7, -1.15]).Within(1e-14));
    }

    [Test]
    public void SolvesFromProductsAlone()
    {
        const int size = 1000;
        int products = 0;
        Result result = LinearConjugateGradient.Solve(
            (x, product) =>
            {
                products++;
                SecondDifferences(x, product);
            },
            [.. Enumerable.Repeat(2.0, size)]);
        Assert.That((result.Status, result.Evaluations), Is.EqualTo((StopReason.Converged, (long)products)));
        IEnumerable<double> parabola = Enumerable.Range(1, size).Select(i => (double)i * (size + 1 - i));
        Assert.That(result.X, Is.EqualTo(parabola).Within(1e-4));
    }

    [Test]
    public void TakesNoStepFromTheSolution()
    {
        Result result = LinearConjugateGradient.Solve(new double[,] { { 4, 2 }, { 2, 2 } }, [2, 3], [-0.5, 2]);
        Assert.That((result.Status, result.Iterations), Is.EqualTo((StopReason.Converged, 0L)));
    }

    [TestCase(1, 0, 0, -1, "diagonal entry 2")]
    [TestCase(1, 2, 2, 1, "singular or indefinite")]
    [TestCase(1, 1, 1, 1, "singular or indefinite")]
    [TestCase(2, 1, 0, 2, "not symmetric")]
    public void NamesTheFaultOfAMatrix(double a, double b, double c, double d, string fault)
    {
        Result result = LinearConjugateGradient.Solve(new[,] { { a, b }, { c, d } }, [1, 1]);
        Assert.That(result.Status, Is.EqualTo(StopReason.NotPositiveDefinite));
        Assert.That(result.Message, Does.Contain(fault));
    }

    [Test]
    public void MeetsNegativeCurvatureInProducts() => Assert.That(
        LinearConjugateGradient.Solve((x, product) => new[] { 2 * x[0], -x[1] }.CopyTo(product), [1, 1]).Status,
        Is.EqualTo(StopReason.NotPositiveDefinite));

    [TestCase(3, StopReason.IterationLimit)]
    [TestCase(null, StopReason.PrecisionExhausted)]
    public void SaysWhyAToleranceIsNotMet(int? limit, StopReason reason)
    {
        double[] rightSide = [.. Enumerable.Range(1, 50).Select(i => Math.Sqrt(i))];
        var settings = new Settings { Tolerance = 1e-20, MaxIterations = limit };
        Result result = LinearConjugateGradient.Solve(SecondDifferences, rightSide, settings: settings);
        Assert.That(result.Status, Is.EqualTo(reason));
    }

    [Test]
    public void RefusesSizesThatDiffer() => Assert.That(
        () => LinearConjugateGradient.Solve(new double[2, 3], [1, 1]),
        Throws.ArgumentException.With.Message.Contains("2 by 3"));

    [Test]
    public void RefusesConstraints()
    {
        var settings = new Settings { Constraints = [Constraint.AtMost(x => x[0], 1)] };
        Assert.That(
            () => LinearConjugateGradient.Solve(SecondDifferences, [1, 1], settings: settings),
            Throws.ArgumentException.With.Message.Contains("constraints"));
    }

    private static void SecondDifferences(ReadOnlySpan<double> x, Span<double> product)
    {
        for (int i = 0; i < x.Length; i++)
        {
            product[i] = 2 * x[i] - (i > 0 ? x[i - 1] : 0) - (i + 1 < x.Length ? x[i + 1] : 0);
        }
    }
}
