using Descent.Engine;

namespace Descent.Classic;

/// <summary>RPROP that stands still for two iterations and never undoes a move.</summary>
internal sealed class ClassicRpropStepper(Run run, StoppingRule stopping, OldSettings old) : GradientStepper(run, stopping, new Point(run))
{
    private const int IdleIterations = 2;

    private readonly double[] steps = [.. Enumerable.Repeat(new Rprop().FirstStep, run.Size)];
    private readonly double[] lastGradient = new double[run.Size];

    public override Stop? Step()
    {
        Span<double> x = Point.X, gradient = Point.Gradient;
        for (int i = 0; i < x.Length && Run.Iterations >= IdleIterations; i++)
        {
            steps[i] = (lastGradient[i] * gradient[i]) switch
            {
                < 0 => Math.Max(RpropStepper.Shrinkage * steps[i], old.SmallestStep),
                > 0 => Math.Min(RpropStepper.Growth * steps[i], old.LargestStep),
                _ => steps[i],
            };
            x[i] += gradient[i] > 0 ? -steps[i] : gradient[i] < 0 ? steps[i] : 0;
        }

        gradient.CopyTo(lastGradient);
        Run.Evaluate(Point);
        return null;
    }
}
