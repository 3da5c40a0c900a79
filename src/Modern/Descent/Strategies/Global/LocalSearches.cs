using Descent.Engine;
using Descent.Judgement;
using Descent.Methods.DerivativeFree;
using Descent.Strategies.Constraints;

namespace Descent.Strategies.Global;

/// <summary>Takes the explorers' points down to their basins, and has the best of those judged.</summary>
internal sealed class LocalSearches
{
    // A search by a named method, or with constraints, may cost so many gradients and so many more for each variable.
    private const int BaseGradients = 100;
    private const int GradientsPerVariable = 10;

    // Such a search has met a tolerance of its own, which is taken to leave f within this share of its scale.
    private const double NamedSlack = 1e-6;

    // A pole is deeper than so many spreads of f, and narrower than this share of the box.
    private const double PoleDepth = 1e9;
    private const double PoleWidth = 1e-11;

    private readonly Run run;
    private readonly Landscape landscape;
    private readonly Catalogue catalogue;
    private readonly QuickDescent quickDescent;
    private readonly Method? method;

    public LocalSearches(Run run, Landscape landscape, Catalogue catalogue, Method local)
    {
        this.run = run;
        this.landscape = landscape;
        this.catalogue = catalogue;
        quickDescent = new QuickDescent(run, landscape);
        if (IsConstrained || local is not Auto)
        {
            // A method that the problem does not suit refuses now, before anything is evaluated.
            method = IsConstrained ? new Constrained(local) : local;
            using Run child = run.CreateChild(run.Start);
            method.CreateSolver(child);
        }
    }

    private bool IsConstrained => landscape.Penalty is not null;

    /// <summary>Searches from a point of the unit cube, and enters the end in the catalogue.</summary>
    /// <param name="start">The point.</param>
    /// <param name="firstStep">How far the basin's bottom is thought to be, as a share of the box.</param>
    /// <param name="origin">The basin that this is an attempt to leave, if any.</param>
    public Basin Descend(double[] start, double firstStep, Basin? origin = null)
    {
        landscape.Allowance.Require(1);
        if (method is null)
        {
            double bestValue = catalogue.Leader?.Height ?? double.PositiveInfinity;
            return catalogue.Add(quickDescent.Descend(start, firstStep, bestValue), origin);
        }

        long gradientCost = run.Capabilities.HasGradient ? 1 : run.Size + 1;
        long usual = (BaseGradients + (long)GradientsPerVariable * run.Size) * gradientCost;
        Basin end = Search(method, landscape.Cube.ToPoint(start), Math.Clamp(landscape.Allowance.Remaining, 1, usual));

        // Only the strategies for constraints judge their own answers.
        if (!IsConstrained || !end.IsMinimum)
        {
            end = end with { Verdict = null, Slack = NamedSlack * landscape.Scale(end.Value) };
        }

        return catalogue.Add(end, origin);
    }

    /// <summary>
    /// Polishes a basin's bottom and gives it a verdict, unless that takes more than so many evaluations.
    /// </summary>
    public void Check(Basin basin, long mostEvaluations)
    {
        long before = run.Evaluations;
        Basin end = Judge(basin, Math.Min(mostEvaluations, run.Budget.RemainingEvaluations));
        landscape.Allowance.NoteCheck(run.Evaluations - before);
        if (end.Verdict!.Reason == StopReason.EvaluationLimit)
        {
            end = end with { Verdict = null };
        }
        else if (end.IsMinimum && IsPole(end))
        {
            end = end with { Verdict = Findings.Pole(run, end.Value) };
        }

        // A value that cannot be measured again leaves the basin where it was.
        Basin revised = double.IsFinite(end.Height) ? end : basin with { Verdict = end.Verdict };
        catalogue.Revise(basin, revised with { TimesFound = basin.TimesFound });
    }

    // Gradients are the cheapest judge of a smooth f, even from differences. Values alone can judge any other.
    private Basin Judge(Basin basin, long mostEvaluations)
    {
        if (IsConstrained)
        {
            return Search(new Constrained(new Auto()), basin.X, mostEvaluations);
        }

        if (landscape.Noise.Kind != NoiseKind.None)
        {
            return SearchByValues(basin.X, mostEvaluations);
        }

        long before = run.Evaluations;
        Basin end = Search(Polish(basin), basin.X, mostEvaluations);
        long left = mostEvaluations - (run.Evaluations - before);

        // At the tip of a cone, as in Ackley's function, even an exact gradient is 0/0.
        bool lacksGradient = !run.Capabilities.HasGradient || end.Verdict!.Reason == StopReason.NotFinite;
        return lacksGradient && !end.IsMinimum && left > 0 ? SearchByValues(end.X, left) : end;
    }

    /// <summary>The default's descent and judgement, with sizes from the box and heights from the survey.</summary>
    private LocalSearch Polish(Basin basin)
    {
        double[] sizes = [.. Enumerable.Range(0, run.Size).Select(Reach)];
        return new LocalSearch { Origin = new SearchOrigin(sizes, basin.Value + landscape.Spread) };
    }

    /// <summary>
    /// The double nearest to a pole is lower than its neighbours, and so passes for a minimum. It is told from one by
    /// being far below the rest of the box, and losing most of that depth within a tiny step.
    /// </summary>
    private bool IsPole(Basin basin)
    {
        if (IsConstrained || basin.Value > -PoleDepth * landscape.Spread)
        {
            return false;
        }

        double[] beside = Array.ConvertAll(basin.Bottom.U, u => u + Math.CopySign(PoleWidth, 0.5 - u));
        return landscape.Probe(beside) > basin.Value / 2;
    }

    private double Reach(int variable) =>
        Math.Max(Math.Abs(run.Bounds.Lower(variable)), Math.Abs(run.Bounds.Upper(variable)));

    private Basin Search(Method chosen, double[] start, long mostEvaluations)
    {
        using Run child = run.CreateChild(start, run.ChildOptions with { MaxEvaluations = mostEvaluations });
        return Follow(child, chosen);
    }

    private Basin SearchByValues(double[] start, long mostEvaluations)
    {
        if (!run.Capabilities.HasGradient)
        {
            return Search(new Auto(), start, mostEvaluations);
        }

        var values = new ValueOnlyObjective(x => run.Sign * run.Value(x));
        var problem = new Problem(values, start, run.Bounds) { Maximize = run.Problem.Maximize };
        using Run child = run.CreateChild(problem, run.ChildOptions with { MaxEvaluations = mostEvaluations });
        return Follow(child, new Auto());
    }

    private Basin Follow(Run child, Method chosen)
    {
        Outcome outcome = child.Solve(chosen);
        if (outcome.Stop.Reason == StopReason.Unbounded && !IsConstrained)
        {
            throw new RunStoppedException(outcome.Stop, run.Budget);
        }

        Result report = child.Report(outcome);
        bool isPlain = report.IsFeasible && double.IsFinite(outcome.Value);
        double height = isPlain ? outcome.Value : landscape.Height(outcome.X, outcome.Value);
        return landscape.BasinAt(outcome.X, outcome.Value, height) with
        {
            Verdict = outcome.Stop with { Message = report.Message },
            Report = report,
            IsFeasible = report.IsFeasible,
        };
    }
}
