using Descent.Engine;
using Descent.Numerics;

namespace Descent.Judgement;

/// <summary>
/// Judges a point at a kink, where no gradient is small. It is stationary if some convex combination of the gradients
/// close around it vanishes (A. Goldstein, Math. Programming 13, 1977). The shortest combination so far shows where to
/// look next: either f falls that way, or the gradient there is a new one. See Lewis and Overton, 2013, section 6.3.
/// </summary>
internal sealed class KinkTest(Run run, Yardstick yardstick)
{
    // The numbers that the gradients may take up, 160 MB, and how many gradients may be needed for each variable.
    private const int MostKept = 20_000_000;
    private const int GradientsPerVariable = 10;

    // Differences that straddle a kink give the gradient of neither side, so probes stray by this share of the radius.
    private const double Stray = 0.1;

    // How close around, as a share of each variable's size: far above the steps of any differences.
    private readonly double radius = run.Capabilities.HasGradient ? 1e-7 : 1e-5;

    // The combination has vanished at this share of each variable's own slopes.
    private readonly double vanished = run.Capabilities.HasGradient ? 1e-7 : 1e-4;

    private readonly SeededRandom random = new(seed: 0);
    private readonly NearestPointOfHull hull = new(run.Size);
    private readonly double[] slopes = new double[run.Size];
    private readonly double[] gradient = new double[run.Size];
    private readonly double[] step = new double[run.Size];
    private readonly double[] x = new double[run.Size];

    /// <summary>
    /// Whether the gradient really jumps at the point, by more than curvature of the usual size could cause.
    /// </summary>
    public bool HasJump { get; private set; }

    /// <summary>Judges a point, which may be moved to a lower one.</summary>
    public Finding Examine(Point point)
    {
        if (!BeginHull(point))
        {
            return Finding.Obstructed;
        }

        int mostGradients = Math.Min(GradientsPerVariable * (run.Size + 5), MostKept / run.Size);
        for (int count = 0; count < mostGradients; count++)
        {
            double[] shortest = hull.Solve();
            if (shortest.All(component => Math.Abs(component) <= vanished))
            {
                return Finding.Minimum;
            }

            double promised = AimAgainst(shortest, point);
            double value = Sample(point, 1);
            if (!double.IsFinite(value) || !double.IsFinite(Vectors.Norm(gradient)))
            {
                return Finding.Obstructed;
            }

            if (Vectors.Dot(gradient, step) < -promised / 2)
            {
                return Follow(point);
            }

            AddGradient();
        }

        return Finding.Obstructed;
    }

    // Two opposite probes show how steep f is in each variable, and often are all that is needed.
    private bool BeginHull(Point point)
    {
        for (int i = 0; i < step.Length; i++)
        {
            step[i] = radius * yardstick.Size(i, point.X[i]) * (2 * random.NextDouble() - 1);
        }

        Sample(point, 1);
        double[] first = [.. gradient];
        Sample(point, -1);
        for (int i = 0; i < step.Length; i++)
        {
            double least = yardstick.Height(point.Value) / yardstick.Size(i, point.X[i]);
            HasJump |= Math.Abs(first[i] - gradient[i]) > Math.Sqrt(radius) * least;
            slopes[i] = Math.Max(Math.Max(Math.Abs(first[i]), Math.Abs(gradient[i])), least);
            slopes[i] = slopes[i] == 0 ? 1 : slopes[i];
            AddBounds(i, point.X[i]);
        }

        AddGradient();
        first.CopyTo(gradient, 0);
        AddGradient();
        return double.IsFinite(Vectors.Norm(slopes));
    }

    // A bound within reach takes up any slope that presses against it.
    private void AddBounds(int i, double value)
    {
        foreach (int side in (int[])[-1, 1])
        {
            if (run.IsBounded && run.Bounds.Blocks(i, value + side * radius * yardstick.Size(i, value), side))
            {
                double[] normal = new double[run.Size];
                normal[i] = side;
                hull.AddRay(normal);
            }
        }
    }

    private void AddGradient() => hull.AddVector([.. gradient.Zip(slopes, (derivative, slope) => derivative / slope)]);

    /// <summary>Sets the step against a combination of gradients, and returns the fall that it promises.</summary>
    private double AimAgainst(double[] shortest, Point point)
    {
        for (int i = 0; i < step.Length; i++)
        {
            step[i] = -shortest[i] / slopes[i];
        }

        double factor = radius / yardstick.RelativeLength(point.X, step);
        Vectors.Scale(factor, step, step);
        return factor * Vectors.Dot(shortest, shortest);
    }

    private double Sample(Point point, double multiple)
    {
        Vectors.AddScaled(point.X, multiple, step, x);
        for (int i = 0; !run.Capabilities.HasGradient && i < x.Length; i++)
        {
            x[i] += Stray * radius * yardstick.Size(i, x[i]) * (2 * random.NextDouble() - 1);
        }

        run.Bounds.Project(x);
        return run.ValueAndGradient(x, gradient);
    }

    // f still falls at the edge of the neighbourhood, so the point is not stationary.
    private Finding Follow(Point point)
    {
        double multiple = 1;
        while (multiple < 1 / radius && double.IsFinite(Sample(point, 2 * multiple)) && Vectors.Dot(gradient, step) < 0)
        {
            multiple *= 2;
        }

        if (!(Sample(point, multiple) <= point.Value + yardstick.Noise(point.Value)))
        {
            return Finding.Obstructed;
        }

        run.BeginIteration();
        x.CopyTo(point.X.AsSpan());
        run.Evaluate(point);
        run.EndIteration(point.Estimate);
        return Finding.LowerPoint;
    }
}
