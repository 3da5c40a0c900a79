using Descent.Numerics;

namespace Descent.Tests.Constraints;

/// <summary>
/// A random strictly convex problem that is built round its solution. Its constraints are planes and balls: active
/// with or without a multiplier, slack, or sums of others; there may be more active ones than variables.
/// </summary>
internal sealed class PlantedProblem
{
    private readonly SeededRandom random;
    private readonly double[] slope;
    private readonly double[][] curvature;

    public PlantedProblem(int seed)
    {
        random = new SeededRandom(seed);
        int n = 1 + random.Next(10);
        Solution = Normal(n);
        Start = Componentwise.Times(10, Normal(n));
        slope = new double[n];
        curvature = [.. Enumerable.Range(0, n + 2).Select(_ => Normal(n))];
        List<double[]> planes = [];
        for (int count = 1 + random.Next(2 * n); count > 0; count--)
        {
            bool isRedundant = planes.Count > 1 && random.Next(4) == 0;
            planes.Add(isRedundant ? Componentwise.Sum(planes[0], 2, planes[^1]) : Normal(n));
            AddConstraint(planes[^1]);
        }

        double[] lower = Array.ConvertAll(Solution, value => random.Next(4) == 0 ? value : value - 20);
        Bounds = new Bounds(lower, [double.PositiveInfinity]);
    }

    public double[] Solution { get; }

    public double[] Start { get; }

    public Bounds Bounds { get; }

    public List<Constraint> Constraints { get; } = [];

    public double Objective(ReadOnlySpan<double> x, Span<double> gradient)
    {
        double[] offset = Componentwise.Sum([.. x], -1, Solution);
        double[] terms = Array.ConvertAll(curvature, row => Vectors.Dot(row, offset));
        Componentwise.Sum(slope, 2, Componentwise.Combine(terms, curvature)).CopyTo(gradient);
        return Vectors.Dot(slope, offset) + Vectors.Dot(terms, terms);
    }

    private void AddConstraint(double[] normal)
    {
        int kind = random.Next(5);
        bool isEquality = kind == 0;
        bool isSlack = kind == 1;
        bool hasMultiplier = !isSlack && kind != 2;
        double bend = isEquality || random.Next(2) == 0 ? 0 : random.NextDouble();
        double limit = Vectors.Dot(normal, Solution) + (isSlack ? random.NextDouble() : 0);
        Vectors.AddScaled(slope, hasMultiplier ? -random.NextDouble() : 0, normal, slope);
        Constraints.Add(Constraint.Between(Function, isEquality ? limit : double.NegativeInfinity, limit));

        double Function(ReadOnlySpan<double> x, Span<double> gradient)
        {
            double[] offset = Componentwise.Sum([.. x], -1, Solution);
            Componentwise.Sum(normal, 2 * bend, offset).CopyTo(gradient);
            return Vectors.Dot(normal, x) + bend * Vectors.Dot(offset, offset);
        }
    }

    private double[] Normal(int n) => [.. Enumerable.Range(0, n).Select(_ => random.NextNormal())];
}
