using System.Numerics.Tensors;
using Descent.Engine;
using Descent.Judgement;
using Descent.Numerics;

namespace Descent.Strategies;

/// <summary>
/// Takes a point to a verdict: descend, ask the judge, and go on in the way that its finding suggests. One instance
/// serves all the attempts of a run.
/// </summary>
internal sealed class Attempt
{
    // The judge may spend so many products with the Hessian, and this share of what the descent has spent, so that it
    // is a small part of a run at any size. After a rejection it may spend twice as many.
    private const int LeastDirections = 3;
    private const double JudgesShare = 0.05;
    private const int MostDirections = 40;

    // After a crawl only a full Newton step can be trusted, and its directions may fill so many numbers.
    private const int NewtonRoom = 1_000_000;

    // One rejection is common, as after a saddle; this many show a valley that the descent finds hard.
    private const int RejectionsBeforeFitting = 2;

    // A nudge off a point without slope or curvature: its share of each variable, and how many are tried.
    private const double NudgeShare = 1e-2;
    private const int Nudges = 4;

    private readonly Run run;
    private readonly Judge judge;
    private readonly Descents descents;
    private readonly Headway headway;
    private long evaluationsBefore;
    private Ending ending;
    private bool hasFitted;
    private bool hasNudged;

    public Attempt(Run run, Point start, SearchOrigin? origin)
    {
        this.run = run;
        Yardstick = new Yardstick(run, start, origin);
        Point = new Point(run);
        judge = new Judge(run, Yardstick);
        headway = new Headway(run, Yardstick);
        descents = new Descents(run, Yardstick, judge, headway);
    }

    public Yardstick Yardstick { get; }

    /// <summary>Where the attempt has got to.</summary>
    public Point Point { get; }

    /// <summary>The judge's last word.</summary>
    public Verdict Verdict { get; private set; } = new(Finding.Obstructed);

    /// <summary>The ratio of the largest second derivative to the smallest, as the judge last saw them.</summary>
    public double CurvatureSpread =>
        TensorPrimitives.Max<double>(judge.Scale) / TensorPrimitives.Min<double>(judge.Scale);

    /// <summary>Sets out from a point with a method, or with the quasi-Newton descent if there is none.</summary>
    public void Open(Point from, Method? opening, long? mostEvaluations = null)
    {
        Yardstick.Reset();
        headway.Restart();
        Point.CopyFrom(from);
        evaluationsBefore = run.Evaluations;
        hasFitted = false;
        hasNudged = false;
        ending = opening is null ? descents.FromStart(Point) : Follow(opening, mostEvaluations);
    }

    /// <summary>
    /// Goes on from the opening until the point is a minimum, or there is a reason why it will not be.
    /// </summary>
    public Stop Finish()
    {
        double affordable = LeastDirections + JudgesShare * (run.Evaluations - evaluationsBefore);
        int directions = (int)Math.Min(affordable, MostDirections);
        int newtonDirections = Math.Max(MostDirections, NewtonRoom / run.Size);
        double lastGain = double.PositiveInfinity;
        for (int rejections = 0; ; rejections++)
        {
            bool isStruggling = ending == Ending.Crawling || rejections >= RejectionsBeforeFitting;
            if (isStruggling && !hasFitted && Openings.SuitsLeastSquares(run))
            {
                // Levenberg and Marquardt's method has the curvature of a sum of squares from a single evaluation.
                hasFitted = true;
                ending = Follow(new LevenbergMarquardt { HandsOverWhenSlow = true }, mostEvaluations: null);
            }

            bool isNewtonsTurn = ending == Ending.Crawling;
            Verdict = judge.Examine(Point, descents.HasCrawled ? newtonDirections : directions);
            directions = Math.Min(2 * directions, MostDirections);
            Stop? stop = Interpret(Verdict);
            if (stop?.Reason == StopReason.Converged)
            {
                stop = NudgeLeadsLower() ? null : headway.CheckAnswer(Point, Verdict, stop);
            }

            if (stop is not null)
            {
                return stop;
            }

            // Newton's method is dear, and goes on only while it converges; in a curved valley the descent does better.
            bool isConverging = Verdict.Finding == Finding.NewtonStep && Verdict.Gain < lastGain / 2;
            lastGain = Verdict.Gain;
            if (!isNewtonsTurn || !isConverging)
            {
                lastGain = double.PositiveInfinity;
                ending = descents.Resume(Point, rejections + 1);
            }
        }
    }

    private Stop? Interpret(Verdict verdict) => verdict.Finding switch
    {
        Finding.Minimum => Messages.Minimum(verdict),
        Finding.Plateau => Messages.Plateau(run, verdict.Faded),
        Finding.Unresolved => Messages.Unresolved,
        Finding.WrongGradient => FailureDiagnosis.WrongGradient,
        Finding.Obstructed => CrossKinks(),
        _ when verdict.IsRough && ending == Ending.Stuck => CrossKinks(),
        _ => headway.Check(Point),
    };

    private Ending Follow(Method method, long? mostEvaluations)
    {
        RunOptions options = run.ChildOptions with
        {
            Tolerance = null,
            MaxIterations = Openings.MostIterations(method, run.Size),
            MaxEvaluations = mostEvaluations,
        };
        Outcome outcome = run.RunChild(method, Point.X, options);
        if (outcome.Stop.Reason == StopReason.Unbounded)
        {
            throw new RunStoppedException(outcome.Stop, run.Budget);
        }

        var end = new Point(run);
        outcome.X.CopyTo(end.X.AsSpan());
        run.Evaluate(end);
        if (end.IsFinite)
        {
            Point.CopyFrom(end);
        }

        return Ending.Settled;
    }

    private Stop CrossKinks()
    {
        if (FailureDiagnosis.Explain(run, Point.X) is { } cause && cause != FailureDiagnosis.Kink)
        {
            return cause;
        }

        Verdict = new Verdict(Finding.Obstructed) { IsRough = true, IsLimitedByRounding = true };
        if (run.Capabilities.HasGradient)
        {
            return DescendAcrossKinks();
        }

        run.Differences.Steps.AreShort = true;
        try
        {
            run.Evaluate(Point);
            return DescendAcrossKinks();
        }
        finally
        {
            run.Differences.Steps.AreShort = false;
        }
    }

    private Stop DescendAcrossKinks()
    {
        while (true)
        {
            double before = Point.Value;
            if (Point.GradientNorm > 0)
            {
                descents.AcrossKinks(Point);
            }

            var test = new KinkTest(run, Yardstick);
            if (test.Examine(Point) == Finding.Minimum)
            {
                return test.HasJump ? Messages.MinimumAtKink : Messages.Minimum(Verdict);
            }

            if (headway.Check(Point) is { } stop)
            {
                return stop;
            }

            if (!(Point.Value < before - Yardstick.Noise(Point.Value)))
            {
                bool isAtEdge = FailureDiagnosis.Explain(run, Point.X) == FailureDiagnosis.EdgeOfDomain;
                return isAtEdge ? FailureDiagnosis.EdgeOfDomain : Messages.Unexplained;
            }
        }
    }

    /// <summary>
    /// Variables that have never moved and have no curvature may sit on a saddle of higher order, such as Peano's,
    /// whose way down no straight probe finds. Descents from a few points nearby do. The point moves if one ends lower.
    /// </summary>
    private bool NudgeLeadsLower()
    {
        if (hasNudged || !(Verdict.IsRough || Verdict.IsDegenerate))
        {
            return false;
        }

        hasNudged = true;
        int[] unmoved = [.. Enumerable.Range(0, run.Size).Where(i => Point.X[i] == run.Start[i] && judge.IsFree(i))];
        if (unmoved.Length == 0)
        {
            return false;
        }

        double[] nudge = new double[run.Size];
        var random = new SeededRandom(seed: 0);
        var trial = new Point(run);
        for (int count = 0; count < Nudges; count++)
        {
            // Every second nudge is the opposite of the one before.
            foreach (int i in unmoved)
            {
                double drawn = NudgeShare * Yardstick.Size(i, Point.X[i]) * (2 * random.NextDouble() - 1);
                nudge[i] = count % 2 == 0 ? drawn : -nudge[i];
            }

            Vectors.AddScaled(Point.X, 1, nudge, trial.X);
            run.Bounds.Project(trial.X);
            run.Evaluate(trial);
            if (trial.IsFinite)
            {
                descents.Briefly(trial, Vectors.Norm(nudge));
            }

            if (trial.Value < Yardstick.ClearlyBelow(Point.Value))
            {
                Point.CopyFrom(trial);
                return true;
            }
        }

        return false;
    }
}
