using Descent.Numerics;
using Descent.Numerics.Quadratic;

namespace Descent.Strategies.Constraints.Verdict;

/// <summary>
/// The first-order test where f or a constraint has a kink, or noise. A direction must lead downhill and be feasible by
/// every gradient within a small radius; each direction that fails supplies another gradient. If none is left, the
/// point is stationary. After F. Curtis and M. Overton, "A sequential quadratic programming algorithm for nonconvex,
/// nonsmooth constrained optimization", SIAM Journal on Optimization 22 (2012).
/// </summary>
internal sealed class GradientSampling
{
    // A slope below this many radii, as a share of the steepest gradient, can be the effect of curvature alone.
    private const double CurvatureMargin = 30;

    // A slope that changes by less than this share is still that of the same smooth piece.
    private const double SmoothShare = 1e-2;

    // Keeps the samples off the kinks themselves, where a gradient may be that of no piece.
    private const double Jitter = 1e-2;

    private readonly ConstrainedProblem problem;
    private readonly Iterate point;
    private readonly double radius;
    private readonly ActiveSet near;
    private readonly List<double[]> gradients;
    private readonly List<(int Row, double[] Normal)> normals;

    /// <param name="problem">The functions.</param>
    /// <param name="point">A differentiable feasible point.</param>
    /// <param name="radius">How far from it gradients are taken, in scales.</param>
    public GradientSampling(ConstrainedProblem problem, Iterate point, double radius)
    {
        this.problem = problem;
        this.point = point;
        this.radius = radius;
        near = new ActiveSet(problem, point, radius);
        gradients = [point.Gradient];
        normals = [.. point.Jacobian.Index().Where(row => ActiveSet.IsActive(near.Rows[row.Index]))];
    }

    /// <summary>The multipliers, once the point has been shown to be stationary.</summary>
    public double[]? Multipliers { get; private set; }

    // The convex hull in n dimensions needs n + 1 gradients, and not every sample is one of them.
    private int MostSamples => 10 + 4 * problem.Size;

    /// <summary>A lower point; or null, with <see cref="Multipliers"/> if the point is stationary.</summary>
    public Iterate? Search(PathSearch paths)
    {
        for (int count = 0; count < MostSamples; count++)
        {
            double steepest = gradients.Max(Length);
            if (steepest == 0)
            {
                Multipliers = new double[problem.Constraints.Count];
                return null;
            }

            if (SteepestDescent(steepest) is not { } solution)
            {
                return null;
            }

            double slope = Vectors.Norm(solution.Step.AsSpan(..^1));
            double[] direction = Componentwise.Product(solution.Step[..^1], near.Scales);
            if (slope > radius && paths.Explore(direction, radius) is { } lower)
            {
                return lower;
            }

            if (slope <= CurvatureMargin * radius || !TrySample(direction))
            {
                // No kink is in the way. That a slight slope gains nothing is then the doing of curvature or rounding.
                Multipliers = slope <= Math.Sqrt(radius) ? SummedMultipliers(solution, steepest) : null;
                return null;
            }
        }

        return null;
    }

    // Minimises z + (z² + |u|²) / 2 with g · u ≤ z for every sampled g, in scaled variables and within the sampled
    // cone.
    private QuadraticSolution? SteepestDescent(double steepest)
    {
        int size = problem.Size + 1;
        List<LinearConstraint> rows =
        [
            .. normals.Select(sample => near.Rows[sample.Row] with { Normal = Scaled(sample.Normal, 1, 0) }),
            .. near.Bounds.Where(ActiveSet.IsActive).Select(bound => bound with { Normal = [.. bound.Normal, 0] }),
            .. gradients.Select(sample => AtMostZero(Scaled(sample, steepest, -1))),
        ];
        double[] identity = QuadraticProgram.Diagonal(1, [.. Enumerable.Repeat(1.0, size)]);
        var program = new QuadraticProgram(identity, Componentwise.Unit(size, size - 1), rows);
        return (program with { Accuracy = problem.GradientAccuracy }).Solve();

        static LinearConstraint AtMostZero(double[] normal) => new(normal, double.NegativeInfinity, 0);
    }

    // Returns whether the gradients a radius ahead explain why the direction failed.
    private bool TrySample(double[] direction)
    {
        double length = Componentwise.LargestRatio(direction, near.Scales);
        double[] jitter = problem.RandomMove(point.X, near.Scales);
        Iterate sample = point.Along(Componentwise.Sum(direction, Jitter * length, jitter), radius / length);
        if (!sample.IsDifferentiable)
        {
            return false;
        }

        double promised = gradients.Max(gradient => Vectors.Dot(gradient, direction));
        bool isInformative = Vectors.Dot(sample.Gradient, direction) > promised / 2;
        gradients.Add(sample.Gradient);
        foreach (int row in normals.Select(known => known.Row).Distinct().ToArray())
        {
            double[] normal = sample.Jacobian[row];
            if (normals.All(known => known.Row != row || Differs(known.Normal, normal)))
            {
                normals.Add((row, normal));
                isInformative = true;
            }
        }

        return isInformative;
    }

    private double[] SummedMultipliers(QuadraticSolution solution, double steepest)
    {
        double[] multipliers = new double[problem.Constraints.Count];
        foreach ((int k, (int row, _)) in normals.Index())
        {
            multipliers[row] += steepest * solution.Multipliers[k];
        }

        return multipliers;
    }

    private bool Differs(double[] known, double[] normal)
    {
        double byCurvature = CurvatureMargin * radius * Length(known);
        return Enumerable.Range(0, known.Length).Any(Jumps);

        bool Jumps(int j) =>
            Math.Abs(normal[j] - known[j]) > Math.Max(SmoothShare * Math.Abs(known[j]), byCurvature / near.Scales[j]);
    }

    private double Length(double[] gradient) => Vectors.Norm(Componentwise.Product(gradient, near.Scales));

    private double[] Scaled(double[] gradient, double divisor, double last) =>
        [.. gradient.Select((slope, j) => slope * near.Scales[j] / divisor), last];
}
