using Descent.Engine;
using Descent.Methods.DerivativeFree;
using Descent.Numerics;
using Descent.Strategies.Constraints;

namespace Descent.Strategies.Global;

/// <summary>
/// A point of the unit cube with its height: f plus any penalty, or infinity where that is not finite.
/// </summary>
internal sealed record Spot(double[] U, double Height);

/// <summary>
/// The objective as the explorers see it: heights over the unit cube, and what counts as a change of them.
/// </summary>
internal sealed class Landscape
{
    // Heights closer than this share of their scale are level: four or five digits of the variables.
    private const double LevelShare = 1e-9;

    // The least that the default without a gradient takes to settle in noise.
    private const long NoisyCheckPerVariable = 250;

    private readonly Run run;

    public Landscape(Run run)
    {
        this.run = run;
        Cube = new UnitCube(run.Bounds, run.Size);
        Allowance = new Allowance(run);
        Penalty = run.Problem.Constraints.Count > 0 ? new Penalty(new ConstraintSet(run.Problem)) : null;
    }

    public UnitCube Cube { get; }

    public int Dimension => Cube.Dimension;

    public Allowance Allowance { get; }

    /// <summary>Null without constraints.</summary>
    public Penalty? Penalty { get; }

    public bool IsConstrained => Penalty is not null;

    /// <summary>How much f varies over the box.</summary>
    public double Spread { get; private set; } = 1;

    public NoiseLevel Noise { get; private set; } = new(NoiseKind.None, 0);

    /// <summary>Whether a point without a finite height has been met.</summary>
    public bool HasHoles { get; private set; }

    /// <summary>With constraints, the lowest sample that meets them, or the lowest in height until one does.</summary>
    public Basin? LowestSample { get; private set; }

    /// <summary>The distance from the lowest finite value to the median, or to the highest if that is none.</summary>
    public static double SpreadOf(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Where(double.IsFinite).Order()];
        IEnumerable<double> rises = sorted.Skip(sorted.Length / 2).Select(value => value - sorted[0]);
        return rises.FirstOrDefault(double.IsNormal, defaultValue: 1);
    }

    /// <summary>Learns the scales of f and of the constraints from points all over the box.</summary>
    public Spot[] Survey(double[][] points)
    {
        double[][] xs = [.. points.Select(u => Cube.ToPoint(u))];
        double[] values = Values(xs);
        Spread = SpreadOf(values);
        Penalty?.Calibrate(xs, Spread);
        return [.. points.Select((u, k) => new Spot(u, Height(xs[k], values[k])))];
    }

    /// <summary>Finds out whether values are noisy or rounded, which differences must allow for.</summary>
    public void MeasureNoise(Spot spot)
    {
        using Run child = run.CreateChild(Cube.ToPoint(spot.U));
        var box = new BlackBox(child);
        if (box.Begin() is null)
        {
            box.NoteVariation(Spread);
            Sample centre = box.Start;
            Noise = NoiseMeter.Measure(box, ref centre);
        }

        if (Noise.Kind != NoiseKind.None)
        {
            Allowance.NoteCheck(NoisyCheckPerVariable * Dimension);
        }
    }

    /// <summary>Evaluates independent points, side by side if the run allows it.</summary>
    public Spot[] Measure(IReadOnlyList<double[]> points)
    {
        double[][] xs = [.. points.Select(u => Cube.ToPoint(u))];
        double[] values = Values(xs);
        return [.. points.Select((u, k) => new Spot(u, Height(xs[k], values[k])))];
    }

    /// <summary>A height that a test needs, which may come from the reserve; NaN if the budget is spent.</summary>
    public double Probe(double[] u)
    {
        double[] x = Cube.ToPoint(u);
        return run.Budget.RemainingEvaluations > 0 ? Height(x, run.Value(x)) : double.NaN;
    }

    /// <summary>The scale of the differences of f that matter, where it has this value.</summary>
    /// <remarks>In a wide box the spread alone would make every difference look small, hence the cap.</remarks>
    public double Scale(double value) => Math.Min(Spread, Math.Max(Math.Abs(value), 1));

    /// <summary>A change from this value that does not make another minimum.</summary>
    public double Negligible(double value) =>
        LevelShare * Scale(value) + Rounding.UsualNoise * Math.Abs(value) + Noise.Clear;

    /// <summary>Whether the first height is lower than the second by more than a negligible change.</summary>
    public bool IsClearlyLower(double height, double other) => height + Negligible(height) < other;

    /// <summary>The height of a point where f has this value.</summary>
    public double Height(double[] x, double value)
    {
        double penalty = Penalty?.At(x) ?? 0;
        if (!double.IsFinite(value + penalty))
        {
            HasHoles = true;
            return double.PositiveInfinity;
        }

        if (Penalty is not null)
        {
            Basin sample = BasinAt(x, value, value + penalty) with { IsFeasible = penalty == 0 };
            LowestSample = LowestSample is null || sample.Precedes(LowestSample) ? sample : LowestSample;
        }

        return value + penalty;
    }

    public Basin BasinAt(double[] x, double value, double height) =>
        new(new Spot(Cube.ToCoordinates(x), height), x, value);

    // A batch that cannot be paid for in full is cut short, so that even a very small budget is used.
    private double[] Values(double[][] xs)
    {
        Allowance.Require(1);
        long affordable = Allowance.IsReleased ? xs.Length : Allowance.Remaining;
        double[] values = new double[Math.Min(affordable, xs.Length)];
        run.Evaluator.Values((k, x) => xs[k].CopyTo(x), values);
        if (values.Length < xs.Length)
        {
            // One of these may be the lowest sample.
            for (int k = 0; k < values.Length; k++)
            {
                Height(xs[k], values[k]);
            }

            throw new AllowanceSpentException();
        }

        return values;
    }
}
