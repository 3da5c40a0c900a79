using Descent.Engine;
using Descent.Numerics;

namespace Descent.Classic;

/// <summary>
/// A restart is one steepest-descent step that the direction is not told of, and a direction that fails the descent test wastes an iteration.
/// </summary>
internal sealed class ClassicRestarts(int period, double sufficientDescent) : RestartPolicy
{
    private bool started;
    private bool requested;
    private int sincePeriodic;

    public override void Request() => requested = true;

    public override Aim Choose(LineSearchParts parts, Point previous, Point current, ArraySegment<double> direction)
    {
        bool due = ++sincePeriodic == period, steepest = requested || due;
        sincePeriodic = due ? 0 : sincePeriodic;
        if (!started)
        {
            parts.Direction.Restart(current.ObjectiveGradient, [], direction);
        }
        else if (steepest)
        {
            Vectors.Scale(-1, current.ObjectiveGradient, direction);
        }
        else
        {
            parts.Direction.Update(new LastStep(previous, current, [], direction), direction);
        }

        double slope = parts.Region.Slope(current, current, direction);
        double squaredLengths = InOrder.Dot(direction, direction) * InOrder.Dot(current.Gradient, current.Gradient);
        started = true;
        requested = slope >= -sufficientDescent * Math.Sqrt(squaredLengths);
        return new Aim(slope, IsRestart: steepest, IsIdle: requested);
    }
}
