using Descent.Numerics;

namespace Descent.Engine;

/// <summary>
/// Catches a method that crawls down an endless slope at a steady pace. Each time a long run has doubled its length
/// without slowing, it looks far ahead along the run's drift.
/// </summary>
internal sealed class DriftWatch(Run run)
{
    private const int Probes = 8;
    private const double ProbeGrowth = 16;

    private long nextLook = 1024;
    private Point? mark;
    private Point? probe;
    private double lastFall = double.NaN;

    public Stop? Look(Point point)
    {
        if (run.Iterations < nextLook)
        {
            return null;
        }

        nextLook *= 2;
        mark ??= new Point(run);
        double fall = mark.Value - point.Value;
        if (fall > 0 && fall >= 1.9 * lastFall && KeepsFalling(mark, point))
        {
            return new Stop(StopReason.Unbounded, "f still improves a billion times further on than the run has come, and seems to be unbounded.");
        }

        point.X.CopyTo(mark.X);
        (mark.Value, lastFall) = (point.Value, fall);
        return null;
    }

    private bool KeepsFalling(Point from, Point to)
    {
        probe ??= new Point(run);
        double reached = to.Value;
        for (int i = 1; i <= Probes; i++)
        {
            Vectors.Subtract(to.X, from.X, probe.X);
            Vectors.AddScaled(to.X, Math.Pow(ProbeGrowth, i), probe.X, probe.X);
            run.Bounds.Project(probe.X);
            run.Evaluate(probe);
            if (!(probe.Value < reached))
            {
                return false;
            }

            reached = probe.Value;
        }

        return true;
    }
}
