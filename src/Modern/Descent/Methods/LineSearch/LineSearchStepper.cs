using Descent.Numerics;

namespace Descent.Engine;

/// <summary>The replaceable parts of a line-search method, made for one run.</summary>
internal sealed record LineSearchParts(Direction Direction, LineSearch Search, RestartPolicy Restarts, StoppingRule Stopping, Region Region);

/// <summary>An iteration of every line-search method: choose a direction, search along it, move.</summary>
internal sealed class LineSearchStepper : GradientStepper
{
    private readonly LineSearchParts parts;
    private readonly ArraySegment<double> direction;
    private readonly Line line;
    private Point previous;
    private double reportedValue;
    private double noise = Rounding.UsualNoise;
    private FirstStepGuess guess;

    public LineSearchStepper(Run run, LineSearchParts parts)
        : base(run, parts.Stopping, parts.Region.CreatePoint(run))
    {
        this.parts = parts;
        previous = parts.Region.CreatePoint(run);
        direction = run.Workspace.Borrow(run.Size);
        line = new Line(run, parts.Region, direction);
    }

    public override Estimate Current => new(Point.X, reportedValue, Point.GradientNorm);

    public override Stop? StartAt(ReadOnlySpan<double> x)
    {
        Stop? stop = base.StartAt(x);
        parts.Region.Arrive(Point, Point.ObjectiveGradient);
        parts.Restarts.Request();
        reportedValue = Point.Value;
        guess = default;
        return stop;
    }

    public override Stop? Step()
    {
        Aim aim = parts.Restarts.Choose(parts, previous, Point, direction);
        if (aim.IsIdle)
        {
            return null;
        }

        LineSearchResult found = Search(aim);
        while (found.IsFailure)
        {
            if (!AllowMoreNoise())
            {
                if (aim.IsRestart)
                {
                    return GradientStoppingRule.PrecisionExhausted(Run);
                }

                parts.Restarts.Request();
                guess = default;
                aim = parts.Restarts.Choose(parts, previous, Point, direction);
                if (aim.IsIdle)
                {
                    return null;
                }
            }

            found = Search(aim);
        }

        return Move(found);
    }

    private LineSearchResult Search(Aim aim)
    {
        line.Open(Point, previous, new LinePoint(0, reportedValue, aim.Slope));
        line.Noise = noise * Math.Abs(reportedValue);
        line.PreviousDecrease = Decrease;
        line.FirstStep = guess.For(aim.Slope, direction, parts.Direction.HasNaturalLength);
        return parts.Search.Search(line);
    }

    private Stop? Move(LineSearchResult found)
    {
        LinePoint end = line.Settle(found.Step);
        (previous, Point) = (Point, previous);
        parts.Region.HideBlocked(previous, Point);
        guess.Learn(line.Origin, end);
        Decrease = found.ReportedDecrease ?? reportedValue - end.Value;
        reportedValue = found.ReportedValue ?? end.Value;
        if (found.AsksForRestart)
        {
            parts.Restarts.Request();
        }

        if (found.IsCompromise && Decrease <= Rounding.WorstNoise * Math.Abs(reportedValue))
        {
            AllowMoreNoise();
        }

        return Stopping.Veto(this);
    }

    // Sums that cancel carry far more rounding than their last digit, which shows only when a search cannot finish.
    private bool AllowMoreNoise()
    {
        bool possible = noise < Rounding.WorstNoise;
        noise = Math.Min(noise * 3000, Rounding.WorstNoise);
        return possible;
    }
}
