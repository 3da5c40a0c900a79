using Descent.Engine;
using Descent.LineSearches;
using Descent.Numerics;

namespace Descent.Classic;

/// <summary>
/// The restarts of the listing's main loop. A restart is one steepest-descent step that the direction is not told of
/// (quirk 7), and a direction that fails the descent test wastes an iteration (quirk 6).
/// </summary>
internal sealed class ClassicRestarts(OldSettings old) : RestartPolicy
{
    private readonly DirectionBuffers buffers = new();
    private bool hasStarted;
    private bool isRequested;
    private int sincePeriodicRestart;

    public override void Request() => isRequested = true;

    public override DirectionChoice Choose(
        LineSearchParts parts,
        Point previous,
        Point current,
        in ArraySegment<double> direction)
    {
        sincePeriodicRestart++;
        bool isDue = sincePeriodicRestart == old.RestartPeriod;
        if (isDue)
        {
            sincePeriodicRestart = 0;
        }

        bool isRestart = isRequested || isDue;
        if (!hasStarted)
        {
            parts.Direction.Restart(current.ObjectiveGradient, [], direction);
            buffers.Direction = direction;
            hasStarted = true;
        }
        else if (isRestart)
        {
            Vectors.Scale(-1, current.ObjectiveGradient, direction);
        }
        else
        {
            parts.Direction.Update(new LastStep(previous, current, buffers), direction);
        }

        // The descent test: d·g < -B |d| |g|.
        double slope = parts.Region.Slope(current, current, direction);
        double squaredLengths = ClassicArithmetic.Dot(direction, direction) * old.SquaredNorm(current.Gradient);
        isRequested = slope >= -old.SufficientDescent * Math.Sqrt(squaredLengths);
        return new DirectionChoice(slope, isRestart, IsIdle: isRequested);
    }
}
