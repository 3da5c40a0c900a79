using Descent.Numerics;
using Descent.Numerics.Quadratic;

namespace Descent.Tests.Constraints;

internal sealed class QuadraticProgramTests
{
    // For a convex program these conditions prove the minimum.
    [Test]
    public void SolutionMeetsTheKuhnTuckerConditions([Range(1, 40)] int seed)
    {
        var random = new SeededRandom(seed);
        int n = 1 + random.Next(8);
        double[] inside = Normal(random, n);
        double[][] hessian = PositiveDefinite(random, n);
        double[] gradient = Componentwise.Times(10, Normal(random, n));
        List<LinearConstraint> rows = [];
        for (int i = 0; i < 2 * n; i++)
        {
            double[] normal = i % 4 == 3 ? Componentwise.Sum(rows[0].Normal, 1, rows[i - 1].Normal) : Normal(random, n);
            double value = Vectors.Dot(normal, inside);
            rows.Add(new LinearConstraint(normal, value - random.Next(3), value + random.Next(2), Slack: 1e-14));
        }

        QuadraticSolution solution = new QuadraticProgram([.. hessian.SelectMany(row => row)], gradient, rows).Solve()!;

        double[] slope = Componentwise.Sum(gradient, 1, Componentwise.Combine(solution.Step, hessian));
        double[] pressure = Componentwise.Combine(solution.Multipliers, rows.ConvertAll(row => row.Normal));
        Assert.That(slope, Is.EqualTo(pressure).Within(1e-9));
        foreach ((LinearConstraint row, double multiplier) in rows.Zip(solution.Multipliers))
        {
            double least = multiplier < 0 ? row.Upper : row.Lower;
            double most = multiplier > 0 ? row.Lower : row.Upper;
            Assert.That(Vectors.Dot(row.Normal, solution.Step), Is.InRange(least - 1e-9, most + 1e-9));
        }
    }

    [Test]
    public void InconsistentConstraintsHaveNoSolution()
    {
        LinearConstraint[] rows = [new([1, 1], 3, double.PositiveInfinity)];
        Assert.That(new QuadraticProgram([1, 0, 0, 1], [0, 0], rows, [(0, 1), (0, 1)]).Solve(), Is.Null);
    }

    [Test]
    public void EigenpairsAreThoseOfTheMatrix([Values(1, 2, 9)] int n)
    {
        double[][] matrix = PositiveDefinite(new SeededRandom(n), n);
        (double Value, double[] Vector)[] pairs = SymmetricEigen.Decompose(matrix);
        Assert.That(pairs.Sum(pair => pair.Value), Is.EqualTo(matrix.Select((row, k) => row[k]).Sum()).Within(1e-10));
        foreach ((double value, double[] vector) in pairs)
        {
            Assert.That(Vectors.Norm(vector), Is.EqualTo(1).Within(1e-12));
            double[] product = Componentwise.Combine(vector, matrix);
            Assert.That(product, Is.EqualTo(Componentwise.Times(value, vector)).Within(1e-10));
        }
    }

    private static double[] Normal(SeededRandom random, int n) =>
        [.. Enumerable.Range(0, n).Select(_ => random.NextNormal())];

    private static double[][] PositiveDefinite(SeededRandom random, int n)
    {
        double[][] factor = [.. Enumerable.Range(0, n).Select(_ => Normal(random, n + 2))];
        return Array.ConvertAll(factor, row => Array.ConvertAll(factor, other => Vectors.Dot(row, other)));
    }
}
