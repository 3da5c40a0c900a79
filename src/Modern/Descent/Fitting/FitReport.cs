using Descent.Engine;
using Descent.Fitting.Solving;
using Descent.Fitting.Statistics;
using Descent.Methods.LeastSquares;
using Descent.Numerics;
using static System.FormattableString;

namespace Descent.Fitting;

/// <summary>Runs a fit, and puts its outcome into a result with the rival answers and the warnings.</summary>
internal static class FitReport
{
    private const int MostAlternatives = 3;

    // Two answers differ if a parameter does, by this many standard errors and by more than convergence leaves open.
    private const double DistinctErrors = 2;
    private const double DistinctShare = 1e-6;

    // Two curves are the same if they differ by less than this share of the residuals.
    private const double SameCurve = 1e-4;

    public static FitResult Run(FitProblem problem, double[] given, FitSettings settings)
    {
        var strategy = new FitStrategy(problem, given, settings);
        Answer? answer = null;
        Stop stop;
        try
        {
            answer = strategy.Solve();
            stop = answer?.Stop ?? new Stop(StopReason.NotFinite, "The model is not finite at any start that was tried.");
        }
        catch (RunStoppedException stopped)
        {
            stop = stopped.Stop;
        }
        catch (OperationCanceledException) when (problem.Budget.Cancellation.IsCancellationRequested)
        {
            stop = Budget.Cancelled;
        }

        // What is left to compute is not subject to the limits.
        FitProblem solved = strategy.Problem with { Budget = new Budget(new RunOptions(), CancellationToken.None) };
        Answer? minimum = answer is { IsMinimum: true } ? answer : null;
        var result = new FitResult(solved, stop, answer?.Parameters ?? strategy.Best, minimum, settings.AbsoluteSigma);
        if (minimum is not null)
        {
            result.Alternatives = Alternatives(solved, result, minimum, strategy.Rivals);
            result.Warnings = [.. Warnings(result, minimum, strategy.LeftTheStart)];
            result.GradientNorm = GradientNorm(minimum.Solution.Model);
        }

        result.Iterations = problem.Budget.Iterations;
        result.Evaluations = problem.Budget.Evaluations;
        result.Elapsed = problem.Budget.Elapsed;
        return result;
    }

    private static double GradientNorm(LinearModel model)
    {
        double norm = 0;
        foreach (int k in model.Free)
        {
            norm = double.Hypot(norm, model.Slopes[k]);
        }

        return 2 * model.Norm * norm;
    }

    private static List<AlternativeFit> Alternatives(
        FitProblem problem,
        FitResult result,
        Answer answer,
        List<Answer> rivals)
    {
        List<AlternativeFit> alternatives = [];
        if (rivals.Count == 0)
        {
            return alternatives;
        }

        double[] own = CurveResiduals.Of(problem, answer.Parameters);
        double allowance = SameCurve * Vectors.Norm(own) + Judge.ExactShare * problem.Data.Norm;
        List<double[]> listed = [answer.Parameters];
        foreach (Answer rival in rivals.Where(rival => rival.IsRegular).OrderBy(rival => rival.Norm))
        {
            bool isNew = listed.TrueForAll(other => Differ(result, rival.Parameters, other));
            if (!isNew || !Ties.IsAsGood(problem, rival, answer) || alternatives.Count == MostAlternatives)
            {
                continue;
            }

            double[] residuals = CurveResiduals.Of(problem, rival.Parameters);
            double sumOfSquares = Vectors.Dot(residuals, residuals);
            Vectors.Subtract(residuals, own, residuals);
            bool isSameCurve = Vectors.Norm(residuals) <= allowance;
            bool isBetter = rival.Norm < answer.Norm && !Ties.AreEqual(problem, rival, answer);
            listed.Add(rival.Parameters);
            alternatives.Add(new AlternativeFit(rival.Parameters, sumOfSquares, isSameCurve, isBetter));
        }

        return alternatives;
    }

    private static bool Differ(FitResult result, double[] one, double[] other) =>
        Enumerable.Range(0, one.Length).Any(j =>
        {
            double reach = double.MaxNumber(DistinctErrors * result.StandardErrors[j], 0);
            return Math.Abs(one[j] - other[j]) > reach + DistinctShare * Math.Abs(one[j]);
        });

    private static IEnumerable<string> Warnings(FitResult result, Answer minimum, bool leftTheStart)
    {
        IReadOnlyList<FittedParameter> parameters = result.Parameters;
        if (leftTheStart)
        {
            yield return "The start did not lead to this minimum, which was found by a search.";
        }

        foreach (int[] group in minimum.Identification!.Groups)
        {
            string names = Wording.List(group.Select(j => parameters[j].Name));
            yield return group.Length == 1
                ? $"A small change in {names} has no effect on the fit, so it has no standard error."
                : $"The data cannot tell {names} apart: other values fit equally well, so they have no standard errors.";
        }

        foreach (FittedParameter parameter in parameters)
        {
            if (parameter.Status == ParameterStatus.OnBound)
            {
                yield return Invariant($"{parameter.Name} is on its bound, {parameter.Value}, so it has no standard ")
                    + "error; those of the others take it as fixed.";
            }
        }

        if (result.DegreesOfFreedom == 0 && parameters.All(parameter => double.IsNaN(parameter.StandardError)))
        {
            yield return "There are no more rows than parameters, so the errors cannot be estimated.";
        }

        foreach (AlternativeFit other in result.Alternatives)
        {
            yield return Describe(other, result);
        }
    }

    private static string Describe(AlternativeFit other, FitResult result)
    {
        IEnumerable<string> values = result.Parameters
            .Zip(other.X)
            .Where(pair => pair.First.Status != ParameterStatus.Fixed)
            .Select(pair => Invariant($"{pair.First.Name} = {pair.Second:G6}"));
        string list = string.Join(", ", values);
        if (other.IsSameCurve)
        {
            return $"Another answer fits equally well, with the same fitted values: {list}.";
        }

        string sums = Invariant($"sum of squares {other.SumOfSquares:G6} against {result.SumOfSquares:G6}");
        return other.IsBetter
            ? $"Another answer, away from the start, fits better ({sums}): {list}."
            : $"A different answer fits equally well, within the scatter of the data ({sums}): {list}.";
    }
}
