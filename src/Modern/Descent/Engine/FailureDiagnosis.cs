using Descent.Numerics;

namespace Descent.Engine;

/// <summary>Looks just downhill of the best point for a better reason than rounding why a run got stuck.</summary>
internal static class FailureDiagnosis
{
    public static Stop? Explain(Run run)
    {
        var best = new Point(run);
        run.Best.X.CopyTo(best.X);
        run.Evaluate(best);
        if (!best.IsFinite || best.GradientNorm == 0)
        {
            return null;
        }

        double[] probe = new double[run.Size], uphill = Uphill(best, run.Start);
        double noise = Rounding.UsualNoise * Math.Abs(best.Value), longerRise = double.NaN;
        int proportional = 0;
        for (double share = 1e-2; share > 1e-10; share /= 10)
        {
            Vectors.AddScaled(best.X, -share, uphill, probe);
            run.Bounds.Project(probe);
            double rise = run.Value(probe) - best.Value;

            // Past a smooth minimum the rise shrinks with the square of the step; in proportion to it, the slope is really uphill.
            proportional = rise > noise && longerRise / rise is > 8 and < 12.5 ? proportional + 1 : 0;
            longerRise = rise;
            if (proportional == 3)
            {
                return new Stop(
                    StopReason.GradientMismatch,
                    "f gets worse where the gradient says it improves. Either f has a kink here or the gradient is wrong: run the gradient check.");
            }
        }

        return double.IsFinite(longerRise)
            ? null
            : new Stop(StopReason.NotFinite, "f is not finite just beyond the best point, which lies on the edge of its domain; give bounds that keep inside it.");
    }

    /// <summary>The gradient in each variable's own units, long enough to change one variable by its own size.</summary>
    private static double[] Uphill(Point point, double[] start)
    {
        double[] sizes = [.. point.X.Zip(start, (x, first) => Math.Max(Math.Abs(x), first == 0 ? 1 : Math.Abs(first)))];
        double steepest = point.Gradient.Zip(sizes, (g, size) => Math.Abs(g * size)).Max();
        return [.. point.Gradient.Zip(sizes, (g, size) => g * size / steepest * size)];
    }
}
