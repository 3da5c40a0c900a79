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
    private const double NamedSlack = 1e-7;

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
        Basin end = Search(method, landscape.Cube.ToPoint(start), Math.Min(usual, landscape.Allowance.Remaining));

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
        long Left() => Math.Min(mostEvaluations - (run.Evaluations - before), run.Budget.RemainingEvaluations);

        Basin end = basin;
        foreach (Method judge in Judges(basin))
        {
            if (Left() > 0 && !end.IsMinimum)
            {
                end = Search(judge, end.X, Left());
            }
        }

        landscape.Allowance.NoteCheck(run.Evaluations - before);
        if (double.IsFinite(end.Height))
        {
            bool isCutShort = end.Verdict?.Reason == StopReason.EvaluationLimit;
            end = end with { TimesFound = basin.TimesFound, Verdict = isCutShort ? null : end.Verdict };
            catalogue.Revise(basin, end);
        }
    }

    // Differences are the cheapest judge of a smooth f. The default without a gradient also copes with any other.
    private IEnumerable<Method> Judges(Basin basin)
    {
        if (IsConstrained)
        {
            yield return new Constrained(new Auto());
            yield break;
        }

        if (landscape.Noise.Kind == NoiseKind.None)
        {
            double[] sizes = [.. Enumerable.Range(0, run.Size).Select(Reach)];
            yield return new LocalSearch { Origin = new SearchOrigin(sizes, basin.Value + landscape.Spread) };
        }

        if (!run.Capabilities.HasGradient)
        {
            yield return new Auto();
        }
    }

    private double Reach(int variable) =>
        Math.Max(Math.Abs(run.Bounds.Lower(variable)), Math.Abs(run.Bounds.Upper(variable)));

    private Basin Search(Method chosen, double[] start, long mostEvaluations)
    {
        using Run child = run.CreateChild(start, run.ChildOptions with { MaxEvaluations = mostEvaluations });
        Outcome outcome = child.Solve(chosen);
        if (outcome.Stop.Reason == StopReason.Unbounded && !IsConstrained)
        {
            throw new RunStoppedException(outcome.Stop, run.Budget);
        }

        Result report = child.Report(outcome);
        bool isPlain = report.IsFeasible && double.IsFinite(outcome.Value);
        double height = isPlain ? outcome.Value : landscape.Height(outcome.X, outcome.Value);
        return new Basin(new Spot(landscape.Cube.ToCoordinates(outcome.X), height), outcome.X, outcome.Value)
        {
            Verdict = outcome.Stop with { Message = report.Message },
            Report = report,
            IsFeasible = report.IsFeasible,
        };
    }
}
