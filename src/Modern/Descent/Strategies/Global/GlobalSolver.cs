using Descent.Engine;
using Descent.Numerics;
using Descent.Strategies.Global.Explorers;

namespace Descent.Strategies.Global;

/// <summary>
/// The plan of a global search: survey the box, let several explorers take turns, and check the best basins. No one way
/// of exploring suits every landscape, but where one does it needs only a part of the budget.
/// </summary>
internal sealed class GlobalSolver : Solver
{
    // The survey has so many points for each variable, and no more than this, which is ample for a spread.
    private const int SurveyPerVariable = 10;
    private const int LargestSurvey = 200;

    // Without a limit, a search takes so many values a variable (counting at most so many variables), and goes on while
    // its best value is from the later half, up to so many times as long.
    private const long UsualEffort = 2000;
    private const int MostCountedVariables = 100;
    private const int LongestExtension = 10;

    // The leader is checked after so many values a variable, and whenever their number has doubled.
    private const long FirstCheck = 250;

    // So many of the best basins are checked at the end, as far as the budget goes.
    private const int MostListed = 20;

    // A line scan or the survey, in the cube and in x, and the catalogue.
    private const double VectorsNeeded = 1000;

    private const double FirstStep = 0.02;

    private readonly int seed;
    private readonly Landscape landscape;
    private readonly Catalogue catalogue;
    private readonly LocalSearches searches;
    private Basin? answer;

    public GlobalSolver(Run run, Method local, int seed)
        : base(run)
    {
        double vectors = VectorsNeeded + (run.Capabilities.HasGradient ? 0 : 2.0 * run.Size);
        MemoryCheck.Require(vectors * run.Size, "A global search", "Search fewer variables.");
        this.seed = seed;
        landscape = new Landscape(run);
        catalogue = new Catalogue(landscape);
        searches = new LocalSearches(run, landscape, catalogue, local);
    }

    /// <summary>The leading basin, or else a lower point from which no search has yet come to its end.</summary>
    private Basin? Best
    {
        get
        {
            Basin? leader = catalogue.Leader;
            bool isConstrained = landscape.Penalty is not null;
            double value = isConstrained ? landscape.LowestFeasible?.Value ?? double.NaN : Run.Best.Value;
            bool isLower = leader is not { IsFeasible: true } || landscape.IsClearlyLower(value, leader.Height);
            if (!double.IsFinite(value) || !isLower)
            {
                return leader;
            }

            double[] x = isConstrained ? landscape.LowestFeasible!.X : Run.Best.X.ToArray();
            return new Basin(new Spot(landscape.Cube.ToCoordinates(x), value), x, value);
        }
    }

    public override Stop Solve()
    {
        if (landscape.Penalty is not null)
        {
            // f may be unbounded where it is infeasible.
            Run.Evaluator.AllowAnyFall();
        }

        double startValue = Run.Value(Run.Start);
        var start = new Spot(landscape.Cube.ToCoordinates(Run.Start), landscape.Height(Run.Start, startValue));
        Run.ShowStart(new Estimate(Run.Start, startValue));
        try
        {
            if (landscape.Dimension > 0)
            {
                Explore(start);
            }
        }
        catch (AllowanceSpentException)
        {
            // The rest of the budget is for the checks.
        }

        landscape.Allowance.IsReleased = true;
        CheckTheBest();
        return Findings.Conclude(Run, answer, catalogue);
    }

    public override Estimate Answer(StopReason reason) =>
        (answer ?? Best) is { } best && reason != StopReason.Unbounded ? best.Estimate : Run.Best.Estimate;

    public override Progress Describe(Progress progress)
    {
        Estimate best = Answer(StopReason.Cancelled);
        return progress with
        {
            X = best.X,
            Value = Run.Sign * best.Value,
            GradientNorm = best.GradientNorm,
            Violation = landscape.Penalty?.Violation(best.X) ?? 0,
            Interval = null,
        };
    }

    public override Result Complete(Result result) =>
        Findings.Complete(result, (answer ?? Best)?.Report, landscape.Penalty) with
        {
            Minima = Findings.ListMinima(catalogue.Basins.Where(basin => basin.IsMinimum).Take(MostListed), Run.Sign),
        };

    private void Explore(Spot start)
    {
        var expedition = new Expedition(landscape, catalogue, searches, seed);
        int count = Math.Min(SurveyPerVariable * (landscape.Dimension + 1), LargestSurvey);
        Spot[] survey = landscape.Survey(landscape.Cube.Scatter(count, expedition.Random));
        Spot lowest = survey.Append(start).MinBy(spot => spot.Height)!;
        if (!Run.Capabilities.HasGradient)
        {
            landscape.MeasureNoise(lowest);
        }

        // The start may be a good guess, which is then never lost.
        foreach (Spot spot in new[] { lowest, start }.Distinct().Where(spot => double.IsFinite(spot.Height)))
        {
            searches.Descend(spot.U, FirstStep);
        }

        TakeTurns(Explorer.CreateAll(Run, expedition));
    }

    private void TakeTurns(Explorer[] explorers)
    {
        long nextCheck = FirstCheck * landscape.Dimension;
        long lastGain = 0;
        double record = double.PositiveInfinity;
        while (Run.Options.MaxEvaluations is not null || !IsEnough(lastGain))
        {
            Explorer next = explorers.MinBy(explorer => explorer.Spent / explorer.Share)!;
            long before = Run.Evaluations;
            Run.BeginIteration();
            next.TakeTurn();
            Run.EndIteration(Run.Best.Estimate);
            next.Spent += Math.Max(Run.Evaluations - before, 1);

            if (catalogue.Leader is { } leader && landscape.IsClearlyLower(leader.Height, record))
            {
                record = leader.Height;
                lastGain = Run.Evaluations;
            }

            // That finishes a slow descent, and shows how much must be kept for the last check.
            if (Run.Evaluations >= nextCheck && catalogue.Leader is { Verdict: null } unjudged)
            {
                searches.Check(unjudged, mostEvaluations: Run.Evaluations);
                nextCheck = 2 * Run.Evaluations;
            }
        }
    }

    private bool IsEnough(long lastGain)
    {
        long usual = UsualEffort * Math.Min(landscape.Dimension, MostCountedVariables);
        return Run.Evaluations >= Math.Clamp(2 * lastGain, usual, LongestExtension * usual);
    }

    private void CheckTheBest()
    {
        if (Best is { } best && !ReferenceEquals(best, catalogue.Leader))
        {
            catalogue.Add(best);
        }

        // Runners-up may together cost half as much as the search, and one of them may turn out to be the best.
        long end = Run.Evaluations + Math.Max(Run.Evaluations / 2, UsualEffort);
        for (int checks = 0; checks < 2 * MostListed && Run.Budget.RemainingEvaluations > 0; checks++)
        {
            Basin? next = catalogue.Basins.Take(MostListed).FirstOrDefault(basin => basin.Verdict is null);
            bool isLeader = ReferenceEquals(next, catalogue.Leader);
            if (next is null || (!isLeader && Run.Evaluations >= end))
            {
                break;
            }

            try
            {
                searches.Check(next, isLeader ? long.MaxValue : end - Run.Evaluations);
            }
            catch (RunStoppedException limit) when (!isLeader && Findings.IsLimit(limit.Stop))
            {
                break;
            }
        }

        // Of equally low points, one that has passed its check is the answer.
        Basin? leader = catalogue.Leader;
        Basin? minimum = catalogue.Basins.FirstOrDefault(basin => basin.IsMinimum);
        answer = minimum is not null && !landscape.IsClearlyLower(leader!.Height, minimum.Height) ? minimum : leader;
    }
}
