using System.Numerics;
using Descent;
using Descent.Problems;

namespace Benchmarks.WithoutGradient;

/// <summary>
/// The 53 least-squares problems of J. Moré and S. Wild, "Benchmarking derivative-free optimization algorithms",
/// SIAM J. Optim. 20 (2009), in the paper's order. Most are built-in problems, some with another size or start.
/// </summary>
internal static class MoreWildProblems
{
    public static List<MoreWildProblem> Create() =>
    [
        .. NearAndFar(new("linear-full-rank", LinearFullRank, Filled(9, 1))),
        .. NearAndFar(new("linear-rank-1", LinearRankOne, Filled(7, 1))),
        .. NearAndFar(new("linear-rank-1-zero", LinearRankOneWithZeros, Filled(7, 1))),
        .. NearAndFar(BuiltIn("extended-rosenbrock", 2)),
        .. NearAndFar(BuiltIn("helical-valley", 3)),
        .. NearAndFar(BuiltIn("powell-singular", 4)),
        .. NearAndFar(BuiltIn("freudenstein-roth", 2)),
        .. NearAndFar(BuiltIn("bard", 3) with { IsClippedWhenKinked = true }),
        BuiltIn("kowalik-osborne", 4) with { IsClippedWhenKinked = true },
        BuiltIn("meyer", 3),
        .. NearAndFar(BuiltIn("watson", 6) with { Start = Filled(6, 0.5) }),
        .. NearAndFar(BuiltIn("watson", 9) with { Start = Filled(9, 0.5) }),
        .. NearAndFar(BuiltIn("watson", 12) with { Start = Filled(12, 0.5) }),
        BuiltIn("box-3d", 3),
        BuiltIn("jennrich-sampson", 2) with { IsClippedWhenKinked = true },
        .. NearAndFar(BuiltIn("brown-dennis", 4)),
        .. Enumerable.Range(6, 6).Select(size => BuiltIn("chebyquad", size)),
        BuiltIn("brown-almost-linear", 10) with { IsClippedWhenKinked = true },
        BuiltIn("osborne-1", 5) with { Start = [0.5, 1.5, 1, 0.01, 0.02], IsClippedWhenKinked = true },
        .. NearAndFar(BuiltIn("osborne-2", 11) with { IsClippedWhenKinked = true }),
        .. ((int[])[8, 10, 11, 12]).Select(size => new MoreWildProblem("bdqrtic", Bdqrtic, Filled(size, 1))),
        .. ((int[])[5, 6, 8]).Select(size => new MoreWildProblem("cube", Cube, Filled(size, 0.5))),
        .. NearAndFar(Mancino(5)),
        Mancino(8),
        Mancino(10),
        .. NearAndFar(Mancino(12)),
        .. NearAndFar(new("heart8", HeartDipole, [-0.3, -0.39, 0.3, -0.344, -1.2, 2.69, 1.59, -1.5])),
    ];

    private static MoreWildProblem[] NearAndFar(MoreWildProblem problem) =>
        [problem, problem with { Name = problem.Name + " far", Start = [.. problem.Start.Select(x => 10 * x)] }];

    private static double[] Filled(int size, double value) => [.. Enumerable.Repeat(value, size)];

    // The known terms of a built-in sum of squares are its squared residuals, and no form needs their signs.
    private static MoreWildProblem BuiltIn(string name, int size)
    {
        TestProblem problem = TestProblems.Find(name)!;
        IKnownTerms terms = problem.Create(size).Capabilities.KnownTerms!;
        return new MoreWildProblem(name, Residuals, problem.Start(size));

        double[] Residuals(double[] x)
        {
            double[] squares = new double[terms.CountTerms(size)];
            terms.Terms(x, squares);
            return Array.ConvertAll(squares, Math.Sqrt);
        }
    }

    // The three linear problems have 5n residuals here, and 2n as built-in problems.
    private static double[] LinearFullRank(double[] x)
    {
        int count = 5 * x.Length;
        double shared = 2 * x.Sum() / count + 1;
        return [.. Enumerable.Range(0, count).Select(i => x.ElementAtOrDefault(i) - shared)];
    }

    private static double[] LinearRankOne(double[] x)
    {
        double sum = x.Select((value, j) => (j + 1) * value).Sum();
        return [.. Enumerable.Range(1, 5 * x.Length).Select(i => i * sum - 1)];
    }

    private static double[] LinearRankOneWithZeros(double[] x)
    {
        double sum = x[1..^1].Select((value, j) => (j + 2) * value).Sum();
        return [.. Enumerable.Range(0, 5 * x.Length - 1).Select(i => i * sum - 1), -1];
    }

    private static double[] Bdqrtic(double[] x)
    {
        double[] squares = [.. x.Select(value => value * value)];
        IEnumerable<double> quadratic = Enumerable.Range(0, x.Length - 4).Select(i =>
            squares[i] + 2 * squares[i + 1] + 3 * squares[i + 2] + 4 * squares[i + 3] + 5 * squares[^1]);
        return [.. x[..^4].Select(value => 3 - 4 * value), .. quadratic];
    }

    private static double[] Cube(double[] x) =>
        [x[0] - 1, .. x.Zip(x[1..], (before, next) => 10 * (next - before * before * before))];

    private static MoreWildProblem Mancino(int size)
    {
        double[] start = [.. Residuals(new double[size]).Select(residual => -8.710996e-4 * residual)];
        return new MoreWildProblem("mancino", Residuals, start);

        static double[] Residuals(double[] x) => [.. x.Select((value, i) => Residual(value, i + 1, x.Length))];

        static double Residual(double x, int i, int size)
        {
            double residual = 1400 * x + Math.Pow(i - 50, 3);
            for (int j = 1; j <= size; j++)
            {
                double root = Math.Sqrt(x * x + (double)i / j);
                (double sine, double cosine) = Math.SinCos(Math.Log(root));
                residual += root * (Math.Pow(sine, 5) + Math.Pow(cosine, 5));
            }

            return residual;
        }
    }

    // The real and imaginary parts of p zᵏ + q wᵏ - σₖ for k = 0 to 3.
    private static double[] HeartDipole(double[] x)
    {
        Complex[] measured = [new(-0.69, -0.044), new(-1.57, -1.31), new(-2.65, 2), new(-12.6, 9.48)];
        Complex first = new(x[0], x[2]);
        Complex second = new(x[1], x[3]);
        List<double> residuals = [];
        foreach (Complex moment in measured)
        {
            Complex error = first + second - moment;
            residuals.AddRange(error.Real, error.Imaginary);
            first *= new Complex(x[4], x[6]);
            second *= new Complex(x[5], x[7]);
        }

        return [.. residuals];
    }
}
