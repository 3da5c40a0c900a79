using Descent.Engine;
using Descent.Judgement;
using Descent.Numerics;

namespace Descent.Strategies;

/// <summary>
/// The default where there are gradients, the objective's own or from differences. It descends from the start and has
/// the answer judged. Only where there is reason for doubt does it set out again in other ways, keeping the lowest end.
/// </summary>
internal sealed record LocalSearch : Method
{
    /// <summary>
    /// Set when this only finishes what another method has begun. Changes are then measured against that search's
    /// sizes and fall, and a minimum gets no second opinion.
    /// </summary>
    public SearchOrigin? Origin { get; init; }

    internal override Solver CreateSolver(Run run) => new Plan(run, Origin);

    private sealed class Plan : Solver
    {
        // The descent's history, the judge's probes and a few conjugate directions.
        private const double VectorsNeeded = 40;

        // In a valley this narrow, or with second derivatives this far apart, another way down may well end lower.
        private const double DoubtfulCurvature = 1e-3;
        private const double DoubtfulSpread = 1e4;

        // Second opinions on a minimum may cost so many evaluations, or as many as the run has. Those that take
        // n gradients a step are sought only if the run has already cost as much as that many steps.
        private const long LeastOpinionBudget = 200;
        private const long AffordableSteps = 10;

        // Ends that differ by this share of f are the same minimum; an end that has not been polished gets more room.
        private const double SameShare = 1e-9;
        private const double UnpolishedFactor = 1000;

        // Far enough from a saddle, as a share of each variable, for a descent to keep to that side.
        private const double OtherSideShare = 0.1;

        private readonly SearchOrigin? origin;
        private readonly Point start;
        private Outcome? best;
        private bool isBestLevel;
        private HashSet<int> faded = [];

        public Plan(Run run, SearchOrigin? origin)
            : base(run)
        {
            MemoryCheck.Require(VectorsNeeded * run.Size, "The default method", "L-BFGS (lbfgs) needs half as much.");
            this.origin = origin;
            start = new Point(run);
        }

        public override Stop Solve()
        {
            Run.Start.CopyTo(start.X.AsSpan());
            Run.Evaluate(start);
            Run.ShowStart(start.Estimate);
            if (GradientStepper.CheckStart(Run, start) is { } refusal)
            {
                return refusal;
            }

            var attempt = new Attempt(Run, start, origin);
            TryOpenings(attempt);
            if (best!.Stop.Reason == StopReason.Stalled && start.GradientNorm == 0)
            {
                attempt.Yardstick.Reset();
                TryFrom(attempt, StartOnOtherSide(attempt.Yardstick));
            }

            if (!best.Converged && faded.Count > 0)
            {
                TryFrom(attempt, StartWithFadedVariablesAtZero());
            }

            return ApplyTolerance(best);
        }

        public override Estimate Answer(StopReason reason) =>
            reason == StopReason.Converged ? best!.Estimate : Run.Best.Estimate;

        // A later attempt sets out from the start again, but the run has not lost what it found.
        public override Progress Describe(Progress progress) => best?.Value < Run.Sign * progress.Value
            ? progress with { X = best.X, Value = Run.Sign * best.Value, GradientNorm = best.GradientNorm }
            : progress;

        private double Margin(Attempt attempt)
        {
            double value = attempt.Point.Value;
            double height = Math.Min(Math.Abs(value), attempt.Yardstick.Height(value));

            // On a level valley a tiny f may be only tiny data, so then every fall beyond rounding counts.
            double negligible = isBestLevel ? attempt.Yardstick.Noise(value) : attempt.Yardstick.Negligible(value);
            return SameShare * height + 10 * negligible;
        }

        private void TryOpenings(Attempt attempt)
        {
            long? opinionsEnd = null;
            foreach (Method? opening in Openings.For(Run))
            {
                attempt.Open(start, opening, mostEvaluations: opinionsEnd - Run.Evaluations);
                if (best is { Converged: true } && attempt.Point.Value >= best.Value - Margin(attempt))
                {
                    bool agrees = attempt.Point.Value <= best.Value + UnpolishedFactor * Margin(attempt);
                    if (agrees || Run.Evaluations >= opinionsEnd)
                    {
                        return;
                    }

                    continue;
                }

                Stop stop = attempt.Finish();
                if (Keep(attempt, stop) && IsFinal(attempt, stop, opening))
                {
                    return;
                }

                long budget = Math.Max(LeastOpinionBudget, Run.Evaluations);
                opinionsEnd = best!.Converged ? Run.Evaluations + budget : null;
            }
        }

        // A rate or a shift that has made its term vanish matters again at zero, and can then take either sign.
        private double[] StartWithFadedVariablesAtZero() =>
            [.. Run.Start.Select((x, i) => faded.Contains(i) ? 0 : x)];

        // A start without slope has two ways down, and the one that was taken has led nowhere.
        private double[] StartOnOtherSide(Yardstick yardstick) =>
            [.. Run.Start.Select((x, i) => x - Math.Sign(best!.X[i] - x) * OtherSideShare * yardstick.Size(i, x))];

        private void TryFrom(Attempt attempt, double[] x)
        {
            Run.Bounds.Project(x);
            if (x.SequenceEqual(Run.Start))
            {
                return;
            }

            var other = new Point(Run);
            x.CopyTo(other.X.AsSpan());
            Run.Evaluate(other);
            if (other.IsFinite)
            {
                attempt.Open(other, Openings.For(Run).First());
                Keep(attempt, attempt.Finish());
            }
        }

        /// <summary>Offers the end of an attempt as the answer, and returns whether it is taken.</summary>
        private bool Keep(Attempt attempt, Stop stop)
        {
            Point end = attempt.Point;
            faded = faded.Count > 0 ? faded : [.. attempt.Verdict.Faded];

            // Of equal ends the first is kept: a later one may be the same fit with its terms exchanged.
            bool isLower = best is null || end.Value < best.Value - Margin(attempt);
            bool settlesIt = stop.Reason == StopReason.Converged && end.Value <= best?.Value + Margin(attempt);
            if (isLower || (settlesIt && !best!.Converged))
            {
                best = new Outcome(stop, end.X.ToArray(), end.Value, end.GradientNorm);
                isBestLevel = attempt.Verdict.IsLevel || attempt.Verdict.Faded.Count > 0;
                return true;
            }

            return false;
        }

        private bool IsFinal(Attempt attempt, Stop stop, Method? opening)
        {
            if (stop.Reason != StopReason.Converged)
            {
                return stop.Reason is StopReason.Unbounded or StopReason.GradientMismatch;
            }

            // Most objectives that reach zero cannot go below it.
            double value = attempt.Point.Value;
            bool isZero = value >= 0
                && value <= UnpolishedFactor * attempt.Yardstick.Insignificant(value)
                && (!attempt.Verdict.IsLevel || value <= Rounding.Epsilon * attempt.Yardstick.Insignificant(value));
            bool isAffordable = Run.Evaluator.SumOfSquares is not null || AffordableSteps * Run.Size <= Run.Evaluations;
            if (origin is not null || isZero || !isAffordable)
            {
                return true;
            }

            bool isNarrow = attempt.Verdict.LeastCurvature < DoubtfulCurvature;
            return opening is null && !isNarrow && attempt.CurvatureSpread <= DoubtfulSpread;
        }

        private Stop ApplyTolerance(Outcome outcome)
        {
            if (!outcome.Converged || Run.Options.Tolerance is not { } tolerance)
            {
                return outcome.Stop;
            }

            return outcome.GradientNorm <= tolerance
                ? Messages.WithinTolerance(outcome.Stop, outcome.GradientNorm, tolerance)
                : Messages.AboveTolerance(outcome.Stop, outcome.GradientNorm, tolerance);
        }
    }
}
