using Descent.Engine;
using Descent.Numerics;

namespace Descent.Strategies.Constraints;

/// <summary>How a method for constraints ended. Without a point of its own, the answer is the incumbent.</summary>
internal sealed record Ending(Stop Stop)
{
    /// <summary>The minimum, if one was found.</summary>
    public Iterate? Point { get; init; }

    /// <summary>λ with ∇f = Σ λ[i] · ∇c[i] off the bounds, for the f that is minimised; null if unknown.</summary>
    public double[]? Multipliers { get; init; }

    public bool[]? IsActive { get; init; }

    public double GradientNorm { get; init; } = double.NaN;

    /// <summary>The rows that cannot be met together.</summary>
    public int[] Conflict { get; init; } = [];

    /// <summary>Whether the method gave up, so that another may do better.</summary>
    public bool IsInconclusive => Stop.Reason is StopReason.Stalled or StopReason.GradientMismatch;

    /// <summary>A feasible local minimum. It has converged unless a tolerance was given and is not met.</summary>
    public static Ending Minimum(
        ConstrainedProblem problem,
        Iterate point,
        double[]? multipliers,
        string why,
        double gradientNorm)
    {
        string kind = problem.Run.Sign > 0 ? "minimum" : "maximum";
        var stop = new Stop(StopReason.Converged, $"The point is feasible and a local {kind}: {why}.");
        if (problem.Run.Options.Tolerance is { } tolerance && gradientNorm > tolerance)
        {
            stop = (stop with { Reason = StopReason.PrecisionExhausted }).And(
                $"But the norm of the Lagrangian's gradient, {gradientNorm:G3}, cannot be brought to {tolerance:G3}.");
        }

        return new Ending(stop) { Point = point, Multipliers = multipliers, GradientNorm = gradientNorm };
    }

    public static Ending Infeasible(ConstrainedProblem problem, int[] conflict, bool involvesBounds)
    {
        const int MostNamed = 5;
        string[] names = problem.Constraints.Names();
        List<string> parties = [.. conflict.Take(MostNamed).Select(row => names[row])];
        if (conflict.Length > MostNamed)
        {
            parties.Add(FormattableString.Invariant($"{conflict.Length - MostNamed} more"));
        }

        if (involvesBounds)
        {
            parties.Add("the bounds");
        }

        string cause = parties.Count == 1 ? "This could not be met" : "These are in conflict";
        double violation = problem.Incumbent.Violation;
        Stop stop = Stop.Because(
            StopReason.Infeasible,
            $"No feasible point was found; the least violation is {violation:G3}.");
        return new Ending(stop.And($"{cause}: {string.Join("; ", parties)}.")) { Conflict = conflict };
    }

    public static Ending Stalled(string why) => new(new Stop(StopReason.Stalled, why));

    /// <summary>f goes on falling, but by nothing that shows, in a direction that has no end.</summary>
    public static Ending Plateau(double[] direction, double[] scales)
    {
        int variable = Componentwise.IndexOfLargestRatio(direction, scales) + 1;
        Stop stop = Stop.Because(
            StopReason.PrecisionExhausted,
            $"f has levelled off without an optimum: variable {variable} has stopped mattering.");
        return new Ending(stop.And($"Give it a bound, or start elsewhere."));
    }

    /// <summary>A feasible point has grown beyond all measure, with f still falling.</summary>
    public static Ending RanAway(ConstrainedProblem problem, Iterate point)
    {
        double fallSoFar = problem.Incumbent.FirstFeasibleValue - point.Value;
        if (Math.Abs(Vectors.Dot(point.Gradient, point.X)) < Rounding.Epsilon * fallSoFar)
        {
            return Plateau(point.X, problem.Scales.First);
        }

        string side = problem.Run.Sign > 0 ? "below" : "above";
        return new Ending(Stop.Because(
            StopReason.Unbounded,
            $"f reached {problem.Run.Sign * point.Value:G3} at a feasible point and seems to be unbounded {side}."));
    }
}
