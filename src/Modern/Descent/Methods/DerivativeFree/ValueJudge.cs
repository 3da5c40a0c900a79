using Descent.Engine;
using Descent.Numerics;

namespace Descent.Methods.DerivativeFree;

/// <summary>
/// Judges the end of a search from values alone. A search that has shrunk to a point proves nothing by that: a simplex
/// can collapse on a slope, and a model can stall on a ridge or in noise.
/// </summary>
internal sealed class ValueJudge(BlackBox box)
{
    // Walks and differences begin at this share of each variable, about the cube root of the precision.
    private const double ProbeShare = 1e-5;

    // A step to a parabola's vertex is negligible below this share of its variable.
    private const double ShortStep = 1e-7;

    // Or if it would gain less than so many deviations of the noise, which no search by values could see.
    private const double HiddenGain = 100;

    // Across a very narrow valley every such step is short, so the slope must also be small against the range of f
    // (the relative gradient of Dennis and Schnabel, section 7.2).
    private const double RelativeGradient = 1e-5;

    // Over four times the distance, the second difference is four times as large at a kink, and sixteen if f is smooth.
    private const double KinkGrowth = 10;

    // A start tells nothing if f does not change within so many of its sizes.
    private const double UninformativeSizes = 10;

    // A saddle may show along no variable, so random lines are tried at these shares of the variables.
    private static readonly double[] LineShares = [1e-3, 3e-2];
    private const int MostLines = 20;

    // For each variable, a step over which it clearly changed f at the latest point; 0 if there is none.
    private double[] clearSteps = [];

    /// <summary>
    /// The gradient norm at the point that was last judged; NaN if it has none that could be measured.
    /// </summary>
    public double GradientNorm { get; private set; } = double.NaN;

    /// <summary>Whether f is defined around a point and has no kink there.</summary>
    public bool IsSmooth(Sample centre, NoiseLevel noise) => IsKinked(centre, noise) == false;

    /// <summary>
    /// The verdict on a point where f has no noise, or null if the search should go on. The point may be moved to a
    /// lower one.
    /// </summary>
    public Stop? Examine(ref Sample point, NoiseLevel noise)
    {
        point = SnapToBounds(point);
        Stop? fault = LookAround(ref point, noise, out bool hasMoved);
        if (fault is not null || hasMoved)
        {
            return fault;
        }

        double[] steps = box.Sizes(point.X).Times(ProbeShare);
        if (IsSmooth(point, noise))
        {
            var slopes = new Slopes(box, point, steps, noise.Deviation);
            if (IsNegligible(slopes, point, noise))
            {
                GradientNorm = slopes.Norm;
                return MeetTolerance(Verdicts.SmoothMinimum, slopes.Norm + slopes.Error);
            }
        }

        if (!GradientSampling.IsStationary(box, ref point, noise.Deviation))
        {
            return null;
        }

        Stop minimum = IsKinked(point, noise) == true ? Verdicts.MinimumAtKink : Verdicts.SmoothMinimum;
        return MeetTolerance(minimum, point, noise);
    }

    /// <summary>The same for a point at which searches have stopped gaining more than the noise.</summary>
    public Stop? ExamineNoisy(ref Sample point, NoiseLevel noise)
    {
        Stop? fault = LookAround(ref point, noise, out bool hasMoved);
        if (fault is not null || hasMoved)
        {
            return fault;
        }

        // A minimum to within so coarse a rounding would say nothing about where it is.
        bool isLevelFarAround = box.Free.All(i => clearSteps[i] > UninformativeSizes * box.FirstSize(i));
        bool isUnresolved = noise.Kind == NoiseKind.Rounded && isLevelFarAround && point.Value >= box.Start.Value;
        return isUnresolved ? Verdicts.Unresolved : MeetTolerance(Verdicts.WithinNoise(noise), point, noise);
    }

    /// <summary>Looks for a clearly lower point, and then for a reason why this is no minimum all the same.</summary>
    private Stop? LookAround(ref Sample point, NoiseLevel noise, out bool hasMoved)
    {
        GradientNorm = double.NaN;
        double clear = noise.Clear + box.Negligible(point.Value);
        var walls = new Walls(box, point, clear, ProbeShare);
        clearSteps = walls.Distances();
        List<int> faded = walls.HasLowerPoint ? [] : walls.FindFaded();
        Sample lowest = walls.HasLowerPoint ? walls.Lowest : LowestOnRandomLines(point);
        hasMoved = lowest.Value < point.Value - clear;
        if (hasMoved)
        {
            point = lowest;
            return null;
        }

        if (walls.IsAtEdgeOfDomain)
        {
            return Verdicts.EdgeOfDomain;
        }

        if (walls.IsLevel)
        {
            return Verdicts.Level;
        }

        return faded.Count > 0 ? Verdicts.Plateau(box, faded) : RunawayTest.Examine(box, point, noise);
    }

    /// <summary>Compares second differences along a random line. Returns null if f is undefined on it.</summary>
    private bool? IsKinked(Sample centre, NoiseLevel noise)
    {
        double[] direction = box.RandomDirection().Times(box.Sizes(centre.X));
        for (int i = 0; i < direction.Length; i++)
        {
            double reach = 4 * ProbeShare * direction[i];
            bool hasRoom = box.IsInside(i, centre.X[i] + reach) && box.IsInside(i, centre.X[i] - reach);
            direction[i] = hasRoom ? direction[i] : 0;
        }

        Sample[] line = box.Sample(((double[])[1, -1, 4, -4]).Select(t => centre.X.Along(direction, t * ProbeShare)));
        double near = line[0].Value + line[1].Value - 2 * centre.Value;
        double far = line[2].Value + line[3].Value - 2 * centre.Value;
        bool isKinked = Math.Abs(near) > HiddenGain * noise.Deviation && Math.Abs(far) < KinkGrowth * Math.Abs(near);
        return double.IsFinite(near + far) ? isKinked : null;
    }

    private Sample LowestOnRandomLines(Sample centre)
    {
        double[] sizes = box.Sizes(centre.X);
        List<double[]> points = [];
        foreach (double share in LineShares)
        {
            for (int line = 0; line < Math.Min(box.Free.Length + 1, MostLines) && box.Free.Length > 1; line++)
            {
                double[] direction = box.RandomDirection().Times(sizes);
                points.AddRange(centre.X.Along(direction, share), centre.X.Along(direction, -share));
            }
        }

        return centre.OrLower(box.Sample(points));
    }

    /// <summary>A search may end a hair's breadth from a bound on which the minimum lies.</summary>
    private Sample SnapToBounds(Sample point)
    {
        double[] sizes = box.Sizes(point.X);
        double[] snapped = [.. point.X];
        foreach (int i in box.Free)
        {
            double[] bounds = [box.Bounds.Lower(i), box.Bounds.Upper(i)];
            double x = point.X[i];
            snapped[i] = bounds.FirstOrDefault(bound => Math.Abs(bound - x) <= ShortStep * sizes[i], x);
        }

        return snapped.SequenceEqual(point.X) ? point : box.Sample(snapped).OrLower(point);
    }

    private bool IsNegligible(Slopes slopes, Sample point, NoiseLevel noise)
    {
        double[] sizes = box.Sizes(point.X);
        return box.Free.All(i =>
        {
            double slope = Math.Abs(slopes.Gradient[i]);
            double step = Math.Min(slope / Math.Max(slopes.Curvatures[i], 0), sizes[i]);
            bool isAtVertex = step <= ShortStep * sizes[i] || slope * step <= HiddenGain * noise.Deviation;
            return slope == 0 || (isAtVertex && slope * sizes[i] <= RelativeGradient * box.Range(point.Value));
        });
    }

    // Central differences vanish at the bottom of a symmetric kink, so a kink is taken to have its one-sided slopes.
    private Stop MeetTolerance(Stop minimum, Sample point, NoiseLevel noise)
    {
        if (box.Run.Options.Tolerance is null)
        {
            return minimum;
        }

        bool isContinuous = noise.Kind is NoiseKind.None or NoiseKind.Ripples;
        double[] steps = isContinuous ? box.Sizes(point.X).Times(ProbeShare) : clearSteps;
        double deviation = noise.Kind == NoiseKind.Ripples ? Rounding.Epsilon * Math.Abs(point.Value) : noise.Deviation;
        var slopes = new Slopes(box, point, steps, deviation);
        double jump = minimum == Verdicts.MinimumAtKink ? Vectors.Norm(slopes.Curvatures.Times(steps)) / 2 : 0;
        GradientNorm = slopes.Norm + jump;
        return MeetTolerance(minimum, GradientNorm + slopes.Error);
    }

    private Stop MeetTolerance(Stop minimum, double norm) =>
        box.Run.Options.Tolerance is { } tolerance ? Verdicts.WithTolerance(minimum, norm, tolerance) : minimum;
}
