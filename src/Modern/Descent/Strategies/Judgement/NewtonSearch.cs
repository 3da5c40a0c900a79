using Descent.Engine;
using Descent.LineSearches;
using Descent.Numerics;

namespace Descent.Judgement;

/// <summary>Searches along a Newton step, and tells progress from wandering among rounding errors.</summary>
internal sealed class NewtonSearch(Run run, Yardstick yardstick)
{
    // The model has held if at least this share of its step could be taken.
    private const double HeldShare = 0.1;

    // Where f's fall is hidden, a step is progress only if the gain that is left has shrunk to this share.
    private const double ShrunkGain = 0.25;

    private double leastHiddenGain = double.PositiveInfinity;
    private ArraySegment<double> direction;
    private Point? trial;
    private Region? region;

    /// <summary>Moves the point if that is progress, as an iteration of the run. Null if it is not.</summary>
    public Finding? Improve(Point point, ReadOnlySpan<double> newtonStep, double gain)
    {
        if (trial is null)
        {
            trial = new Point(run);
            direction = run.Workspace.Borrow(run.Size);
        }

        region ??= Region.Of(run);
        newtonStep.CopyTo(direction);
        region.Restrict(point, direction);
        double slope = region.Slope(point, point, direction);
        bool isHidden = gain <= yardstick.Noise(point.Value);
        if (!(slope < 0) || (isHidden && gain > ShrunkGain * leastHiddenGain))
        {
            return null;
        }

        run.BeginIteration();
        var line = new Line(run, region, direction)
        {
            OriginalValue = yardstick.StartValue,
            Noise = yardstick.Noise(point.Value),

            // A step along a direction without curvature may be of any length, so none more than doubles a variable.
            FirstStep = Math.Min(1, 1 / yardstick.RelativeLength(point.X, direction)),
        };
        line.Open(point, trial, new LinePoint(0, point.Value, slope));
        LineSearchResult found = StrongWolfe.Loose.Search(line);
        yardstick.NoteNoise(line.MeasuredNoise.At(point.Value), point.Value);
        if (found.IsFailure)
        {
            return null;
        }

        line.Settle(found.Step);
        if (point.Value - trial.Value > yardstick.Noise(point.Value))
        {
            leastHiddenGain = double.PositiveInfinity;
        }
        else if (gain <= ShrunkGain * leastHiddenGain)
        {
            leastHiddenGain = gain;
        }
        else
        {
            return null;
        }

        point.CopyFrom(trial);
        run.EndIteration(point.Estimate);
        bool hasModelHeld = !found.IsCompromise && found.Step >= HeldShare * line.FirstStep;
        return hasModelHeld ? Finding.NewtonStep : Finding.LowerPoint;
    }
}
