using Descent.Numerics;

namespace Descent.Methods.DerivativeFree;

/// <summary>
/// The test for a minimum at a kink, where no gradient is small and f may rise along every variable although it falls
/// along a ridge. A point is stationary if the gradients close around it have zero in their convex hull; otherwise the
/// shortest vector in that hull points uphill (Burke, Lewis and Overton, SIAM J. Optim. 15, 2005). Each new gradient
/// is taken where that vector promised a fall that did not come, as in Wolfe's method of 1975.
/// </summary>
internal static class GradientSampling
{
    // As shares of each variable: the neighbourhood, and a difference step too short to be likely to cross a kink.
    private const double LeastRadius = 1e-5;
    private const double LeastDifference = 1e-10;
    private const double DifferencesARadius = 300;

    // A trial is moved at random by this share of the radius, or it would lie on the very ridge.
    private const double Jitter = 0.1;

    // The hull holds zero if its shortest vector is below this share of the gradients, each variable's taken as 1.
    private const double Cancelled = 1e-5;

    // A variable's slope counts for no less than this share of the largest, and no more than so many ranges of f.
    private const double LeastSlopeShare = 1e-3;
    private const double MostRanges = 10;

    private const int MostGradientsAVariable = 10;

    /// <summary>
    /// Returns whether the centre is stationary. If it is not, it may have been moved to a lower point.
    /// </summary>
    public static bool IsStationary(BlackBox box, ref Sample centre, double deviation)
    {
        double[] sizes = box.Sizes(centre.X);
        double share = OneSidedDifferences.Share(box, centre, deviation, LeastDifference);
        double radius = Math.Max(LeastRadius, DifferencesARadius * share);
        var hull = new NearestPointOfHull(sizes.Length);
        double[]? weights = null;
        double[] direction = box.RandomDirection();
        for (int count = 0; count < MostGradientsAVariable * (box.Free.Length + 2); count++)
        {
            double[] offset = direction.Along(box.RandomDirection(), Jitter).Times(sizes);
            Sample near = box.SampleMirrored(centre.X.Along(offset, radius))[0];
            if (!near.IsFinite || OneSidedDifferences.ScaledGradient(box, near, sizes, share) is not { } gradient)
            {
                direction = box.RandomDirection();
                continue;
            }

            weights ??= Weights(gradient, 2 * deviation / share, box.Range(centre.Value));
            hull.AddVector(gradient.Times(weights));
            double[] shortest = hull.Solve();
            if (Vectors.Norm(shortest) <= Cancelled * Math.Sqrt(box.Free.Length))
            {
                return true;
            }

            direction = shortest.Times(weights);
            direction = direction.Times(-1 / Vectors.Norm(direction));
            Sample lower = Follow(box, centre, direction.Times(sizes), radius);
            if (lower.Value < centre.Value - 4 * deviation)
            {
                centre = lower with { X = box.Mirror(lower.X) };
                return false;
            }
        }

        return false;
    }

    // A variable with little effect must cancel as well as the others, as far as the error of its slope allows. One
    // with a huge effect must cancel against the range of f.
    private static double[] Weights(double[] gradient, double error, double range)
    {
        double least = Math.Max(error / Cancelled, LeastSlopeShare * gradient.Max(Math.Abs));
        double[] slopes = [.. gradient.Select(slope => Math.Min(Math.Max(Math.Abs(slope), least), MostRanges * range))];
        return [.. slopes.Select(slope => double.IsNormal(slope) ? 1 / slope : 1)];
    }

    /// <summary>Doubles a step from the edge of the neighbourhood for as long as f falls.</summary>
    private static Sample Follow(BlackBox box, Sample centre, double[] direction, double radius)
    {
        Sample lowest = centre;
        for (double length = radius; length < 1; length *= 2)
        {
            Sample sample = box.SampleMirrored(centre.X.Along(direction, length))[0];
            if (!(sample.Value < lowest.Value))
            {
                break;
            }

            lowest = sample;
        }

        return lowest;
    }
}
