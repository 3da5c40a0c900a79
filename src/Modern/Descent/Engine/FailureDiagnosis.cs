using Descent.Numerics;

namespace Descent.Engine;

/// <summary>Looks just downhill of the best point for a better reason than rounding why a run got stuck.</summary>
internal static class FailureDiagnosis
{
    // The probes move the variables by these shares of their sizes, a tenth as far each time.
    private const double LongestProbe = 1e-2;
    private const double ShortestProbe = 1e-10;
    private const double Shortening = 10;

    // So many probes in a row must agree, each to within this factor, that the rise is proportional to the step.
    private const int AgreeingProbes = 3;
    private const double Agreement = 1.25;

    public static Stop WrongGradient { get; } = new(
        StopReason.GradientMismatch,
        "f gets worse where the gradient says it improves, so the gradient is wrong: run the gradient check.");

    public static Stop Kink { get; } = new(
        StopReason.GradientMismatch,
        "f has a kink here, where its gradient jumps. This method needs a smooth function; the default does not.");

    public static Stop EdgeOfDomain { get; } = new(
        StopReason.NotFinite,
        "f is not finite just beyond the best point, which lies on the edge of its domain; "
        + "give bounds that keep inside it.");

    public static Stop? Explain(Run run) => Explain(run, run.Best.X);

    public static Stop? Explain(Run run, ReadOnlySpan<double> x)
    {
        var stuck = new Point(run);
        x.CopyTo(stuck.X);
        run.Evaluate(stuck);
        if (!stuck.IsFinite || stuck.GradientNorm == 0)
        {
            return null;
        }

        var probe = new Point(run);
        double[] uphill = Uphill(stuck, run.Start);
        double noise = Rounding.UsualNoise * Math.Abs(stuck.Value);
        double longerRise = double.NaN;
        int proportional = 0;
        for (double share = LongestProbe; share > ShortestProbe; share /= Shortening)
        {
            Vectors.AddScaled(stuck.X, -share, uphill, probe.X);
            run.Bounds.Project(probe.X);
            run.Evaluate(probe);
            double rise = probe.Value - stuck.Value;

            // Past a smooth minimum the rise shrinks with the square of the step. If it shrinks only in proportion to
            // the step, the slope is really uphill: a right gradient then says so at the probe, and a wrong one does
            // not.
            bool isProportional = longerRise / rise is > Shortening / Agreement and < Shortening * Agreement;
            proportional = rise > noise && isProportional ? proportional + 1 : 0;
            longerRise = rise;
            if (proportional == AgreeingProbes)
            {
                double implied = -share * Vectors.Dot(probe.Gradient, uphill);
                return implied > rise / 2 || !run.Capabilities.HasGradient ? Kink : WrongGradient;
            }
        }

        return double.IsFinite(longerRise) ? null : EdgeOfDomain;
    }

    /// <summary>
    /// The gradient in each variable's own units, long enough to change one variable by its own size.
    /// </summary>
    private static double[] Uphill(Point point, double[] start)
    {
        double[] uphill = new double[start.Length];
        double steepest = 0;
        for (int i = 0; i < start.Length; i++)
        {
            double size = Math.Max(Math.Abs(point.X[i]), start[i] == 0 ? 1 : Math.Abs(start[i]));
            uphill[i] = point.Gradient[i] * size * size;
            steepest = Math.Max(steepest, Math.Abs(point.Gradient[i] * size));
        }

        Vectors.Scale(1 / steepest, uphill, uphill);
        return uphill;
    }
}
