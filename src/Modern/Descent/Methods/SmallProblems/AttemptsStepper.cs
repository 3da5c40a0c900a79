using Descent.Engine;

namespace Descent.Methods.SmallProblems;

/// <summary>
/// Makes attempts from the start, each with another opening and each finished by Newton's method, until an answer can be trusted.
/// A small gradient alone proves little when variables differ in scale, or on a plateau.
/// </summary>
internal sealed class AttemptsStepper : Stepper
{
    // Relative distances to the Newton point: to stop polishing, and to believe that a minimum is there.
    private const double Polished = 1e-8, Near = 1e-5;

    // Gauss-Newton converges slowly when the residuals are large, so it hands over once f falls by less than this share.
    private const double SlowDecrease = 1e-6;

    // Curvatures this alike do not mislead BFGS.
    private const double WellScaled = 1e4;

    // Shares of f at the start, or of 1 if that is less: a value that is zero but for rounding, and one that no fit will clearly beat.
    private const double Zero = 1e-32, NearlyZero = 1e-14;

    private readonly Run run;
    private readonly NewtonCurvature newton;
    private readonly GradientStepper bfgs;
    private readonly TrustRegionStepper region;
    private readonly SmallProblems.Answer answer;
    private Opening[] openings = [];
    private GradientStepper active;
    private Stage stage;
    private long stageBegan;
    private double valueAtStageBeginning;
    private int attempt;
    private bool hasFollowedProbe;

    public AttemptsStepper(Run run)
        : base(run)
    {
        this.run = run;
        newton = new NewtonCurvature(run);
        region = new TrustRegionStepper(run, newton);
        active = bfgs = (GradientStepper)new Bfgs().CreateSolver(run);
        answer = new Answer(run.Start);
    }

    private enum Stage
    {
        Opening,
        Finishing,

        /// <summary>Newton's method from the best answer, for as long as it makes headway.</summary>
        Last,
    }

    public override Estimate Current => answer.Value < active.Point.Value && stage != Stage.Last ? answer.Estimate : active.Current;

    private bool IsWithinTolerance => active.Point.GradientNorm <= run.Tolerance;

    private bool IsOverdue => run.Iterations - stageBegan >= 500 + 10 * run.Size;

    // Whoever asks for no more than the usual accuracy wants the first point that has it.
    private bool StopsAtTolerance => run.Options.Tolerance >= Run.DefaultTolerance;

    public override Stop? Begin()
    {
        Stop? stop = bfgs.Begin();
        region.StartValue = bfgs.Point.Value;
        if (stop is not null || bfgs.Point.GradientNorm <= (run.Options.Tolerance ?? 0))
        {
            stage = Stage.Last;
        }

        return stop;
    }

    public override Stop? Test()
    {
        if (stage == Stage.Opening && openings.Length == 0)
        {
            openings = SmallProblemMethod.Openings(run, newton);
            Open();
        }

        Stop? stop = null;
        while (stop is null && IsStageOver())
        {
            stop = EndStage();
        }

        return stop ?? (stage == Stage.Last && IsOverdue ? RequireHeadway() : null);
    }

    public override Stop? Step()
    {
        while (active.Step() is not null)
        {
            if ((EndStage() ?? Test()) is { } stop)
            {
                return stop;
            }
        }

        return null;
    }

    // At a known minimum there is no other cause to look for.
    public override Stop Review(Stop stop) => answer.IsMinimum || stop.Reason != StopReason.PrecisionExhausted ? stop : active.Review(stop);

    public override Estimate Answer(StopReason reason) =>
        reason == StopReason.PrecisionExhausted && !answer.IsClearlyAbove(run.Best.Value) && !answer.IsWithin(Near, run.Best.X)
            ? answer.Estimate
            : active.Answer(reason);

    private bool IsStageOver() => stage switch
    {
        Stage.Last => IsWithinTolerance,
        _ when IsOverdue || (IsWithinTolerance && run.Options.Tolerance is not null) => true,
        Stage.Opening when active == bfgs => IsWithinTolerance || bfgs.Test() is not null,
        Stage.Opening => region.Decrease <= SlowDecrease * Math.Abs(region.Point.Value) || IsBelow(Zero),
        _ => IsWithinTolerance && (IsBelow(Zero) || region.DistanceToMinimum() <= Polished),
    };

    private Stop? EndStage()
    {
        if (stage == Stage.Last || (StopsAtTolerance && IsWithinTolerance && !answer.IsClearlyBelow(active.Point.Value)))
        {
            return IsWithinTolerance ? active.Test() : GradientStoppingRule.PrecisionExhausted(run);
        }

        if (stage == Stage.Finishing)
        {
            return EndAttempt();
        }

        Finish(Stage.Finishing, active.Point.X);
        return null;
    }

    // Along a valley with no end, f would go on falling by next to nothing up to the limit on iterations.
    private Stop? RequireHeadway()
    {
        long iterations = run.Iterations - stageBegan;
        double decrease = valueAtStageBeginning - region.Point.Value;
        (stageBegan, valueAtStageBeginning) = (run.Iterations, region.Point.Value);

        // With so small a gradient, the cause is a singular minimum whose curvature the differences no longer resolve.
        return decrease > 0.01 * region.Height ? null
            : region.Point.GradientNorm <= Run.DefaultTolerance ? GradientStoppingRule.PrecisionExhausted(run)
            : Stop.Because(StopReason.Stalled, $"f improved by only {decrease:G3} in {iterations} iterations, with no minimum in sight; try another start, or bounds.");
    }

    private Stop? EndAttempt()
    {
        Point end = region.Point;
        if (IsOverdue && IsWithinTolerance && !answer.IsClearlyBelow(end.Value) && region.Decrease > 1e-4 * (region.StartValue - end.Value))
        {
            return Stop.Because(StopReason.Unbounded, $"f reached {run.Sign * end.Value:G3} and keeps improving steadily, though its gradient has all but vanished; it seems to be unbounded.");
        }

        bool isMinimum = region.DistanceToMinimum() <= Near || IsBelow(Zero);

        // A probe can find the way down from a point such as x = 0 in x³, which no derivative shows.
        if (!isMinimum && !hasFollowedProbe && run.Best.Value < Math.Min(end.Value, answer.Value) - 10 * region.Noise)
        {
            hasFollowedProbe = true;
            Finish(Stage.Finishing, run.Best.X);
        }
        else if (!Judge(end, isMinimum) && ++attempt < openings.Length)
        {
            Open();
        }
        else if (IsWithinTolerance && answer.IsWithin(0, end.X))
        {
            stage = Stage.Last;
        }
        else
        {
            Finish(Stage.Last, answer.X);
        }

        return null;
    }

    /// <summary>Offers the end of an attempt as the answer, and returns whether the answer now needs no further attempt.</summary>
    private bool Judge(Point end, bool isMinimum)
    {
        if (answer.IsClearlyBelow(end.Value))
        {
            return false;
        }

        bool isConfirmed = !answer.IsClearlyAbove(end.Value);
        if (!isConfirmed)
        {
            answer.Replace(end, 10 * region.Noise);
        }

        answer.IsMinimum |= isMinimum;
        return isMinimum && (isConfirmed || IsBelow(NearlyZero) || (attempt == 0 && openings[0].Curvature is null && region.CurvatureSpread <= WellScaled));
    }

    // Zero is taken for the least value only while nothing negative has been seen.
    private bool IsBelow(double share) => run.Best.Value >= 0 && active.Point.Value < share * Math.Min(1, region.StartValue);

    private void Open()
    {
        (Curvature? curvature, region.Metric) = openings[attempt];
        (active, region.Curvature) = (curvature is null ? bfgs : region, curvature ?? newton);
        (stage, stageBegan) = (Stage.Opening, run.Iterations);

        // BFGS evaluated the start when the run began, and opens only once.
        if (active != bfgs)
        {
            active.StartAt(run.Start);
        }
    }

    private void Finish(Stage next, ReadOnlySpan<double> from)
    {
        (active, region.Curvature, region.Metric) = (region, newton, Metric.Relative);
        (stage, stageBegan) = (next, run.Iterations);
        region.StartAt(from);
        valueAtStageBeginning = region.Point.Value;
    }
}
