using Descent.Numerics;
using Descent.Numerics.Quadratic;
using Descent.Strategies.Constraints.Sequential;

namespace Descent.Strategies.Constraints.Verdict;

/// <summary>
/// The measured quadratic model of the Lagrangian along the strongly active constraints, from which the second-order
/// conditions are read (Nocedal and Wright, Numerical Optimization, 12.5). It costs one gradient for each free
/// variable. The matrix is scaled to a unit diagonal, which removes the units of the variables.
/// </summary>
internal sealed class ReducedModel
{
    // A measured eigenvalue errs by about the probe's length; it is trusted from this many times that.
    private const double TrustMargin = 10;

    // A curvature below this share of how f varies may be the trace of a cubic term.
    private const double FlatShare = 1e-4;

    // Of this many random directions, which cost nothing, the few with the least curvature are tried.
    private const int RandomCandidates = 200;
    private const int RandomDirections = 6;

    private readonly ConstrainedProblem problem;
    private readonly Iterate point;
    private readonly ActiveSet active;
    private readonly TangentSpace tangent;

    // The model is in the variables u, with the step Z (units ∘ u).
    private readonly double[] units;
    private readonly double[] gradient;
    private readonly double[][] hessian;
    private readonly (double Value, double[] Vector)[] eigenpairs;
    private readonly double leastTrusted;

    public ReducedModel(ConstrainedProblem problem, Iterate point, ActiveSet active, TangentSpace tangent)
    {
        this.problem = problem;
        this.point = point;
        this.active = active;
        this.tangent = tangent;
        CurvatureProbe[] probes = Array.ConvertAll(
            tangent.Basis,
            direction => CurvatureProbe.Measure(problem, point, active.Multipliers, direction));
        double[][] measured = Array.ConvertAll(probes, probe => tangent.Reduce(probe.Product));
        double length = CurvatureProbe.UsualLength(problem);
        IsQuadratic = probes.All(probe => probe.IsQuadratic && probe.Length == length);
        Shortening = probes.Min(probe => probe.Length) / length;
        leastTrusted = TrustMargin * length;

        double[] slopes = tangent.Reduce(point.Gradient);
        units = new double[slopes.Length];
        Curvatures = new double[problem.Size];
        for (int k = 0; k < slopes.Length; k++)
        {
            double noise = SlopeNoise(tangent.Basis[k]);
            slopes[k] = Math.Abs(slopes[k]) <= noise ? 0 : slopes[k];

            // A flat direction is sized so that its step is about one scale, and its noise stays below what is trusted.
            double leastSize = Math.Abs(slopes[k]) + noise / probes[k].Length / leastTrusted;
            double size = Math.Max(Math.Abs(measured[k][k]), leastSize);
            units[k] = 1 / Math.Sqrt(new[] { size, measured[k].Max(Math.Abs), 1 }.First(double.IsNormal));
            int free = tangent.FreeVariables[k];
            Curvatures[free] = Math.Abs(measured[k][k]) / tangent.Basis[k][free] / tangent.Basis[k][free];
        }

        gradient = Componentwise.Product(slopes, units);
        hessian = [.. units.Select((unit, k) =>
            units.Select((other, l) => (measured[k][l] + measured[l][k]) / 2 * unit * other).ToArray())];
        eigenpairs = SymmetricEigen.Decompose(hessian);
    }

    /// <summary>Whether the Lagrangian was a parabola over every probe of the usual length.</summary>
    public bool IsQuadratic { get; }

    /// <summary>The factor, at most 1, by which a probe had to be shortened to see a parabola.</summary>
    public double Shortening { get; }

    /// <summary>The size of the second derivative by each free variable, and 0 for the others.</summary>
    public double[] Curvatures { get; }

    /// <summary>The step to the model's minimum within the other constraints, with curvatures made positive.</summary>
    public double[]? NewtonStep()
    {
        double[] convex = new double[units.Length * units.Length];
        foreach ((double value, double[] vector) in eigenpairs)
        {
            DampedBfgs.AddOuterProduct(convex, Math.Max(Math.Abs(value), leastTrusted * leastTrusted), vector);
        }

        var linear = new Linearisation(problem, point);
        IEnumerable<LinearConstraint> bounds =
            linear.Box().Select((box, j) => new LinearConstraint(active.Bounds[j].Normal, box.Lower, box.Upper));
        HashSet<double[]> held = [.. active.Strong.Select(cone => cone.Normal)];
        IEnumerable<LinearConstraint> free = linear.EasedRows().Concat(bounds).Where(row => !held.Contains(row.Normal));
        LinearConstraint[] others = [.. free.Select(Reduce)];
        var program = new QuadraticProgram(convex, gradient, others) { Accuracy = problem.JacobianAccuracy };
        return program.Solve() is { } solution ? Expand(solution.Step) : null;
    }

    /// <summary>The directions in which the model does not show that f rises; the likeliest first.</summary>
    /// <param name="doubtsAll">Whether the model is not to be believed in any direction.</param>
    public IEnumerable<double[]> DoubtfulDirections(bool doubtsAll)
    {
        double[][] doubtful = [.. eigenpairs.Select(pair => pair.Vector).Where(u => doubtsAll || IsDoubtful(u))];
        foreach (double[] vector in doubtful)
        {
            double downhill = Vectors.Dot(gradient, vector) > 0 ? -1 : 1;
            yield return Expand(Componentwise.Times(downhill, vector));
            yield return Expand(Componentwise.Times(-downhill, vector));
        }

        // f may fall only if several variables move together, or only in a cone that holds no eigenvector.
        if (doubtful.Length > 1 || (doubtful.Length > 0 && active.Weak.Any()))
        {
            foreach (double[] mixture in Mixtures(doubtful))
            {
                yield return Expand(mixture);
            }
        }
    }

    private IEnumerable<double[]> Mixtures(double[][] doubtful)
    {
        LinearConstraint[] faces = [.. active.Weak.Select(Reduce)];
        IEnumerable<double[]> random = Enumerable.Range(0, RandomCandidates)
            .Select(_ => Componentwise.Combine([.. doubtful.Select(_ => problem.Random.NextNormal())], doubtful))
            .Select(mixture => ReflectInto(faces, mixture));
        IEnumerable<double[]> axes = Enumerable.Range(0, units.Length)
            .Where(k => hessian[k][k] < -leastTrusted)
            .Select(k => ReflectInto(faces, Componentwise.Unit(units.Length, k)));
        double[][] likeliest = [.. random.Concat(axes).Where(IsDoubtful).OrderBy(Curvature).Take(RandomDirections)];

        // An odd function, such as x y z, falls along one of two opposite directions.
        return faces.Length > 0 ? likeliest : likeliest.SelectMany(u => new[] { u, Componentwise.Times(-1, u) });
    }

    private static double[] ReflectInto(LinearConstraint[] faces, double[] u)
    {
        // A reflection in one face may cross another, so each gets a second turn.
        foreach (LinearConstraint face in faces.Concat(faces))
        {
            double across = Vectors.Dot(face.Normal, u);
            if (across < face.Lower || across > face.Upper)
            {
                u = Componentwise.Sum(u, -2 * across / Vectors.Dot(face.Normal, face.Normal), face.Normal);
            }
        }

        return u;
    }

    private bool IsDoubtful(double[] u)
    {
        double length = Componentwise.LargestRatio(Expand(u), active.Scales) / Vectors.Norm(u);
        return Curvature(u) <= Math.Max(leastTrusted, FlatShare * point.Variation * length * length);
    }

    // The Rayleigh quotient.
    private double Curvature(double[] u) =>
        Vectors.Dot(u, Array.ConvertAll(hessian, row => Vectors.Dot(row, u))) / Vectors.Dot(u, u);

    private double SlopeNoise(double[] direction)
    {
        double fromDifferences = problem.Run.Capabilities.HasGradient ? 0 : Math.Abs(point.Value) / 10;
        return problem.GradientAccuracy * (Componentwise.AbsoluteDot(point.Gradient, direction) + fromDifferences);
    }

    private double[] Expand(double[] u) => tangent.Expand(Componentwise.Product(u, units));

    // A row that depends on the strongly active ones is left with a normal of rounding errors, which is made zero.
    private LinearConstraint Reduce(LinearConstraint row)
    {
        double[] normal = tangent.Reduce(row.Normal);
        for (int k = 0; k < normal.Length; k++)
        {
            double noise = problem.JacobianAccuracy * Componentwise.AbsoluteDot(row.Normal, tangent.Basis[k]);
            normal[k] = Math.Abs(normal[k]) <= noise ? 0 : normal[k] * units[k];
        }

        return row with { Normal = normal };
    }
}
