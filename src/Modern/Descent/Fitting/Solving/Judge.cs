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
/// Decides whether a solution is a minimum. With independent columns, orthogonal residuals prove it. Otherwise the
/// model may have a parameter too many, which is harmless, or its parameters may be running off to a limit that is
/// never reached, or the minimum may be one that the Gauss-Newton model cannot see.
/// </summary>
/// <param name="problem">The fit.</param>
/// <param name="ordinaryPoints">Gives a few unremarkable values of the parameters, like the given ones.</param>
internal sealed class Judge(FitProblem problem, Func<double[], IEnumerable<double[]>> ordinaryPoints)
{
    // When the iteration stops without orthogonality, columns this near to dependence are taken for the cause.
    private const double SuspectDependence = 1e-5;

    // So is a column at less than a right angle to the residuals by this cosine.
    private const double SuspectCosine = 1e-4;

    // A change in the norm must exceed its rounding error this many times to count.
    private const double NoiseMargin = 100;

    private const double ProfileShare = 0.1;
    private const int ProfileIterations = 50;

    // A parameter is probed by steps from this share of its size, or of 1, up to this multiple.
    private const double ShortestProbe = 1e-12;
    private const double LongestProbe = 1e4;

    private static readonly Stop ExactFit = new(StopReason.Converged, "The model fits the data exactly, to rounding.");

    private static readonly Stop Probed =
        new(StopReason.Converged, "No change in the parameters lowers the sum of squares.");

    private static readonly Stop Kink = new(
        StopReason.Converged,
        "The minimum lies on a kink of the model, so the standard errors are rough.");

    public Answer Assess(Solution solution)
    {
        MarquardtState state = solution.Iteration.State;
        bool isBlocked = state is MarquardtState.Stalled or MarquardtState.Stationary;
        if (isBlocked && problem.Curve.MayHaveKinks && KinkSearch.Settle(problem, solution) is { } settled)
        {
            return settled.IsOrthogonal ? Assess(settled) : AssessStationary(settled, Kink, trustsStop: true);
        }

        if (state == MarquardtState.NotFinite && double.IsInfinity(solution.Norm))
        {
            return new Answer(solution, new Stop(StopReason.NotFinite, "The model is not finite at the start."));
        }

        if (IsExact(solution) && state != MarquardtState.NotFinite)
        {
            return new Answer(solution, ExactFit, new Identification(problem, solution.Model, Idle(solution)));
        }

        if (solution.Iteration.HasConverged)
        {
            return AssessStationary(solution, MarquardtStops.Describe(solution.Iteration), solution.IsOrthogonal);
        }

        // An iteration that began where a column had already shrunk cannot tell that it has.
        bool mayHaveCollapsed = state == MarquardtState.Stalled && !problem.Curve.MayHaveKinks;
        return mayHaveCollapsed && AssessStationary(solution, Probed, trustsStop: false) is { IsMinimum: true } minimum
            ? minimum
            : Unfinished(solution);
    }

    private Answer AssessStationary(Solution solution, Stop stop, bool trustsStop)
    {
        int[] idle = trustsStop ? Idle(solution) : Collapsed(solution);
        double tolerance = trustsStop ? 0 : SuspectDependence;
        var identification = new Identification(problem, solution.Model, idle, tolerance);
        bool isMinimum = identification.Groups.Count == 0
            || (trustsStop && IsRedundantEverywhere(solution, identification.Rank))
            || identification.Undetermined.All(j => RisesBothWays(solution, j, isAlone: idle.Contains(j)));
        return isMinimum ? new Answer(solution, stop, identification) : Runaway(solution, identification);
    }

    private Answer Unfinished(Solution solution)
    {
        if (solution.Iteration.State == MarquardtState.NotFinite)
        {
            return new Answer(solution, MarquardtStops.Describe(solution.Iteration));
        }

        var identification = new Identification(problem, solution.Model, [], SuspectDependence);
        if (identification.Groups.Count > 0)
        {
            return Runaway(solution, identification);
        }

        Stop stop = solution.Iteration.State == MarquardtState.Running
            ? new Stop(StopReason.IterationLimit, "The sum of squares was still falling slowly after many iterations.")
            : MarquardtStops.Describe(solution.Iteration);
        return new Answer(solution, stop);
    }

    private Answer Runaway(Solution solution, Identification identification)
    {
        string names = Wording.List(identification.Undetermined.Select(problem.Curve.NameOf));
        string message = "No minimum was found: the sum of squares levels off where the data no longer determine "
            + $"{names}. A simpler model, a bound or a fixed value would settle it.";
        return new Answer(solution, new Stop(StopReason.Stalled, message));
    }

    private bool IsExact(Solution solution) => problem.Data.IsNegligible(solution.Norm)
        || (!problem.HasData && solution.Norm <= solution.Iteration.ResidualNoise);

    private static double Noise(Solution solution) =>
        NoiseMargin * (solution.Iteration.ResidualNoise + Rounding.Epsilon * solution.Norm);

    private double NormAt(double[] parameters) => new CurveResiduals(problem, [], parameters).Norm([]);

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

    private bool RisesBothWays(Solution solution, int parameter, bool isAlone) => isAlone
        ? RisesAlone(solution, parameter, 1) && RisesAlone(solution, parameter, -1)
        : ProfileRises(solution, parameter, 1) && ProfileRises(solution, parameter, -1);

    /// <summary>Whether the first visible change is a rise, as one parameter moves ever further.</summary>
    private bool RisesAlone(Solution solution, int parameter, int sign)
    {
        double value = solution.Parameters[parameter];
        double shortest = ShortestProbe * (double.IsNormal(ShortestProbe * value) ? Math.Abs(value) : ShortestProbe);
        double longest = Math.Min(LongestProbe * Math.Max(Math.Abs(value), 1), double.MaxValue);
        for (double step = shortest; step < longest; step *= 10)
        {
            double moved = problem.Bounds.Clamp(parameter, value + sign * step);
            double change = NormAt(Subsets.With(solution.Parameters, parameter, moved)) - solution.Norm;
            if (!(Math.Abs(change) <= Noise(solution)) || problem.IsOnBound(parameter, moved))
            {
                return !(change < -Noise(solution));
            }
        }

        return false;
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
