using Descent.Engine;
using Descent.Fitting.Curves;
using Descent.Fitting.Statistics;
using Descent.Methods.LeastSquares;
using Descent.Numerics;

namespace Descent.Fitting.Solving;

/// <summary>A solution with the verdict on it. Only a minimum has an identification.</summary>
internal sealed record Answer(Solution Solution, Stop Stop, Identification? Identification = null)
{
    public double[] Parameters => Solution.Parameters;

    public double Norm => Solution.Norm;

    public bool IsMinimum => Stop.Reason == StopReason.Converged;

    /// <summary>Whether it is a minimum at which the data determine every parameter that is off its bounds.</summary>
    public bool IsRegular => IsMinimum && Identification!.Groups.Count == 0;
}

/// <summary>
/// Decides whether a solution is a minimum, and which parameters it determines. With independent columns, orthogonal
/// residuals prove it. Kinks, saddles and plateaus go to the judge of the default method, by <see cref="Referral"/>.
/// What remains is dependent columns, on which f is level to rounding so that no local test can tell: either the model
/// has a parameter too many, which is harmless, or its parameters are running off to a limit that is never reached.
/// </summary>
/// <param name="problem">The fit.</param>
/// <param name="ordinaryPoints">Gives a few unremarkable values of the parameters, like the given ones.</param>
internal sealed class Diagnosis(FitProblem problem, Func<double[], IEnumerable<double[]>> ordinaryPoints)
{
    // When the iteration stops without orthogonality, columns this near to dependence are taken for the cause.
    private const double SuspectDependence = 1e-5;

    // So is a column at less than a right angle to the residuals by this cosine.
    private const double SuspectCosine = 1e-4;

    // A change in the norm must exceed its rounding error this many times to count.
    private const double NoiseMargin = 100;

    private const double ProfileShare = 0.1;
    private const int ProfileIterations = 50;

    private static readonly Stop ExactFit = new(StopReason.Converged, "The model fits the data exactly, to rounding.");

    private static readonly Stop Singular =
        new(StopReason.Converged, "The gradient vanishes, and the sum of squares falls in no direction.");

    private static readonly Stop Kink = new(
        StopReason.Converged,
        "The minimum lies on a kink of the model, so the standard errors are rough.");

    public Answer Assess(Solution solution)
    {
        MarquardtState state = solution.Iteration.State;
        if (state == MarquardtState.NotFinite)
        {
            Stop atStart = new(StopReason.NotFinite, "The model is not finite at the start.");
            return new Answer(solution, double.IsFinite(solution.Norm) ? Describe(solution) : atStart);
        }

        if (IsExact(solution))
        {
            return new Answer(solution, ExactFit, new Identification(problem, solution.Model, Idle(solution)));
        }

        bool mayBeOnKink = problem.Curve.MayHaveKinks;
        bool isBlocked = state == MarquardtState.Stalled || (state == MarquardtState.Stationary && mayBeOnKink);
        if (isBlocked && Referral.Settle(problem, solution) is { } settled)
        {
            return settled.IsOrthogonal
                ? Assess(settled)
                : AssessStationary(settled, mayBeOnKink ? Kink : Singular, trustsColumns: mayBeOnKink);
        }

        return solution.Iteration.HasConverged
            ? AssessStationary(solution, Describe(solution), trustsColumns: solution.IsOrthogonal)
            : Unfinished(solution);
    }

    private static Stop Describe(Solution solution) => MarquardtStops.Describe(solution.Iteration);

    private static double Noise(Solution solution) =>
        NoiseMargin * (solution.Iteration.ResidualNoise + Rounding.Epsilon * solution.Norm);

    private Answer AssessStationary(Solution solution, Stop stop, bool trustsColumns)
    {
        int[] idle = trustsColumns ? Idle(solution) : Collapsed(solution);
        var identification = new Identification(problem, solution.Model, idle, trustsColumns ? 0 : SuspectDependence);
        bool isMinimum = identification.Groups.Count == 0
            || (trustsColumns && IsRedundantEverywhere(solution, identification.Rank))
            || IsIsolated(solution, identification);
        if (!isMinimum)
        {
            return Runaway(solution, identification);
        }

        int[] noisy = [.. NoisyDerivatives.Find(problem, solution).Except(Idle(solution))];
        return noisy is [] ? new Answer(solution, stop, identification) : LostInRounding(solution, noisy);
    }

    private Answer LostInRounding(Solution solution, int[] noisy)
    {
        string names = Wording.List(noisy.Select(problem.Curve.NameOf));
        string message = $"No minimum was found: at these values of {names} the model is lost in rounding, as happens "
            + "near 0/0. Fit the form that it takes in that limit.";
        return new Answer(solution, new Stop(StopReason.PrecisionExhausted, message));
    }

    /// <summary>Whether the fit gets worse whichever way an undetermined parameter is moved.</summary>
    private bool IsIsolated(Solution solution, Identification identification)
    {
        IEnumerable<int> dependent = identification.Undetermined.Except(identification.Idle);
        if (!dependent.All(j => ProfileRises(solution, j, 1) && ProfileRises(solution, j, -1)))
        {
            return false;
        }

        return !identification.Idle.Any()
            || Referral.Settle(problem, solution)?.Norm >= solution.Norm - Noise(solution);
    }

    private Answer Unfinished(Solution solution)
    {
        var identification = new Identification(problem, solution.Model, [], SuspectDependence);
        if (identification.Groups.Count > 0)
        {
            return Runaway(solution, identification);
        }

        Stop stop = solution.Iteration.State == MarquardtState.Running
            ? new Stop(StopReason.IterationLimit, "The sum of squares was still falling slowly after many iterations.")
            : Describe(solution);
        return new Answer(solution, stop);
    }

    private Answer Runaway(Solution solution, Identification identification)
    {
        string names = Wording.List(identification.Undetermined.Select(problem.Curve.NameOf));
        string message = "No minimum was found: the sum of squares levels off where the data no longer determine "
            + $"{names}. A simpler model, a bound or a fixed value would settle it.";
        return new Answer(solution, new Stop(StopReason.Stalled, message));
    }

    private bool IsExact(Solution solution)
    {
        // Under a loss of small scale the norm is small however poor the fit is.
        double norm = problem.Loss is null
            ? solution.Norm
            : Vectors.Norm(CurveResiduals.Of(problem, solution.Parameters));
        return problem.Data.IsNegligible(norm) || (!problem.HasData && norm <= solution.Iteration.ResidualNoise);
    }

    /// <summary>The parameters whose columns are mere rounding error, such as the rate of a vanished term.</summary>
    private int[] Idle(Solution solution)
    {
        List<int> idle = [];
        for (int k = 0; k < problem.Free.Length; k++)
        {
            int j = problem.Free[k];
            double value = solution.Parameters[j];
            double effect = solution.Model.ColumnNorms[k];

            // A value near zero says nothing of a parameter's size, so 1 stands in for it.
            bool isIdle = Math.Max(Math.Abs(value), 1) * effect <= Noise(solution) && !problem.KnownLinear.Contains(j);
            if (isIdle && !problem.IsOnBound(j, value))
            {
                idle.Add(j);
            }
        }

        return [.. idle];
    }

    /// <summary>The parameters that point downhill and yet cannot get there, as their columns have shrunk.</summary>
    private int[] Collapsed(Solution solution)
    {
        LinearModel model = solution.Model;
        IEnumerable<int> slanted = model.Free.ToArray()
            .Where(k => Math.Abs(model.Slopes[k]) > SuspectCosine * model.ColumnNorms[k])
            .Select(k => problem.Free[k]);
        return [.. slanted.Union(Idle(solution))];
    }

    /// <summary>Whether the rank is no higher at ordinary values, so that it is the model that is redundant.</summary>
    private bool IsRedundantEverywhere(Solution solution, int rank)
    {
        int[] free = problem.Free;
        if (problem.Nonlinear.Length == 0)
        {
            return true;
        }

        var residuals = new CurveResiduals(problem with { Loss = null }, free, solution.Parameters);
        residuals.TryRefine();
        var model = new LinearModel(free.Length);
        int[] onBound = Array.FindAll(free, j => problem.IsOnBound(j, solution.Parameters[j]));
        foreach (double[] point in ordinaryPoints(solution.Parameters))
        {
            Subsets.Put(Subsets.Take(solution.Parameters, onBound), onBound, point);
            bool isFinite = model.MoveTo(Subsets.Take(point, free), residuals, problem.BoundsOf(free));
            if (isFinite && new Identification(problem, model, []).Rank > rank)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether the fit is worse with one parameter moved, however the others make up for it.</summary>
    private bool ProfileRises(Solution solution, int parameter, int sign)
    {
        double value = solution.Parameters[parameter];
        double effect = solution.Model.ColumnNorms[Array.IndexOf(problem.Free, parameter)];
        double step = ProfileShare * Math.Max(Math.Abs(value), ProfileShare * solution.Norm / effect);
        double moved = problem.Bounds.Clamp(parameter, value + sign * step);
        if (!double.IsFinite(moved))
        {
            return false;
        }

        Solution profile = new LocalFit(problem.Holding(parameter), incumbent: null)
            .Descend(Subsets.With(solution.Parameters, parameter, moved), ProfileIterations);
        return profile.Iteration.HasConverged && profile.Norm > solution.Norm + Noise(solution) + Noise(profile);
    }
}
