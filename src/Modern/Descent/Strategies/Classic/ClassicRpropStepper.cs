using Descent.Engine;

namespace Descent.Classic;

/// <summary>
/// The listing's RPROP: that of M. Riedmiller and H. Braun (1993), but standing still for two iterations and never
/// undoing a move (quirk 8).
/// </summary>
internal sealed class ClassicRpropStepper(Run run, StoppingRule stopping, OldSettings old)
    : GradientStepper(run, stopping, new Point(run))
{
    // The listing's values. They must not follow the defaults of the corrected method.
    private const int IdleIterations = 2;
    private const double FirstStep = 0.1;
    private const double Growth = 1.2;
    private const double Shrinkage = 0.5;

    private readonly double[] steps = [.. Enumerable.Repeat(FirstStep, run.Size)];
    private readonly double[] lastGradient = new double[run.Size];

    public override Stop? Step()
    {
        if (Run.Iterations >= IdleIterations)
        {
            Move(Point.X, Point.Gradient);
        }

        Point.Gradient.AsSpan().CopyTo(lastGradient);
        Run.Evaluate(Point);
        return null;
    }

    private void Move(Span<double> x, ReadOnlySpan<double> gradient)
    {
        for (int i = 0; i < x.Length; i++)
        {
            steps[i] = (lastGradient[i] * gradient[i]) switch
            {
                < 0 => Math.Max(Shrinkage * steps[i], old.SmallestStep),
                > 0 => Math.Min(Growth * steps[i], old.LargestStep),
                _ => steps[i],
            };
            x[i] += gradient[i] switch
            {
                < 0 => steps[i],
                > 0 => -steps[i],
                _ => 0,
            };
        }
    }
}
