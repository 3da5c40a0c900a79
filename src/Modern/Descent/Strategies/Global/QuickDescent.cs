using Descent.Engine;
using Descent.LineSearches;
using Descent.Numerics;

namespace Descent.Strategies.Global;

/// <summary>
/// A cheap local search, of which there are hundreds in a run: L-BFGS in the unit cube, with forward differences if
/// there is no gradient. It is not judged, and ends as soon as it is clear that it will not beat the best value.
/// </summary>
internal sealed class QuickDescent(Run run, Landscape landscape) : StoppingRule, IObjective
{
    // A descent is given up when its last step and its next one both gain less than this share of its lag.
    private const double HopelessShare = 1e-3;

    // It may then still be so many such gains above the bottom.
    private const double GainsLeft = 10;

    // A next step that gains this share of a negligible change ends any descent, whatever the last one gained.
    private const double LastGainShare = 1e-3;

    // Smooth basins take far fewer iterations. A longer descent is left for the check to finish, if it leads.
    private const int BaseIterations = 50;
    private const int IterationsPerVariable = 10;
    private const int Memory = 10;

    // A difference step changes the last three digits of its variable, and lies between these shares of the box.
    private const double LeastRelativeDifference = 1000 * Rounding.Epsilon;
    private const double ShortestDifference = 1e-13;
    private const double LongestDifference = 1e-2;

    private static readonly Stop Settled = new(StopReason.Stalled, "The descent has settled.");

    private readonly double[] gradient = new double[run.Size];
    private double valueToBeat;
    private LineSearchStepper? descent;

    private UnitCube Cube => landscape.Cube;

    /// <param name="start">Where to set out.</param>
    /// <param name="firstStep">The length of the first trial step, as a share of the box.</param>
    /// <param name="bestValue">The value to beat.</param>
    public Basin Descend(double[] start, double firstStep, double bestValue)
    {
        valueToBeat = bestValue;
        var options = new RunOptions { MaxIterations = BaseIterations + (long)IterationsPerVariable * Cube.Dimension };
        using Run child = run.CreateChild(new Problem(this, start, UnitCube.Bounds), options);
        var point = new Point(child);
        child.Start.CopyTo(point.X.AsSpan());
        child.Evaluate(point);

        var method = new Lbfgs { Memory = Memory };
        descent = new LineSearchStepper(child, method.CreateParts(child) with { Stopping = this })
        {
            KnownStart = point,
            FirstStep = Math.Min(firstStep / point.GradientNorm, double.MaxValue),
            GivesUpAtOnce = true,
        };
        Outcome end = child.Solve(descent);
        double height = double.IsFinite(end.Value) ? end.Value : double.PositiveInfinity;
        double slack = GainsLeft * SmallGain(height);
        return new Basin(new Spot(end.X, height), Cube.ToPoint(end.X), end.Value) { Slack = slack };
    }

    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient) =>
        run.Capabilities.HasGradient ? EvaluateExactly(x, gradient) : EvaluateByDifferences(x.ToArray(), gradient);

    // Searches that settle for less than their conditions have met a kink or noise.
    public override Stop? Test(GradientStepper stepper) =>
        stepper.Point.GradientNorm == 0 || descent!.Compromises > 0 ? Settled : null;

    public override Stop? Preview(GradientStepper stepper, ReadOnlySpan<double> step, double slope)
    {
        double value = stepper.Point.Value;
        double gain = -slope / 2;
        bool hasMoved = stepper.Decrease > 0;
        bool isSlow = Math.Max(gain, stepper.Decrease) <= SmallGain(value);
        bool isDone = gain <= LastGainShare * landscape.Negligible(value);
        return hasMoved && (isSlow || isDone) ? Settled : null;
    }

    private double SmallGain(double value) =>
        Math.Max(landscape.Negligible(value), HopelessShare * Math.Max(value - valueToBeat, 0));

    private double EvaluateExactly(ReadOnlySpan<double> u, Span<double> slopes)
    {
        landscape.Allowance.Require(1);
        double value = run.ValueAndGradient(Cube.ToPoint(u), gradient);
        for (int axis = 0; axis < slopes.Length; axis++)
        {
            slopes[axis] = gradient[Cube.Variable(axis)] * Cube.Width(axis);
        }

        return value;
    }

    private double EvaluateByDifferences(double[] u, Span<double> slopes)
    {
        double value = landscape.Measure([u])[0].Height;
        if (!double.IsFinite(value))
        {
            slopes.Fill(double.NaN);
            return value;
        }

        // The step that balances noise against curvature is the root of their ratio.
        double[] x = Cube.ToPoint(u);
        double noise = Math.Max(landscape.Noise.Deviation, Rounding.Epsilon * Math.Abs(value));
        double stepForNoise = Math.Sqrt(noise / landscape.Spread);
        double[][] probes = new double[u.Length][];
        for (int axis = 0; axis < u.Length; axis++)
        {
            double stepForDigits = LeastRelativeDifference * Math.Abs(x[Cube.Variable(axis)]) / Cube.Width(axis);
            double step = Math.Clamp(Math.Max(stepForNoise, stepForDigits), ShortestDifference, LongestDifference);
            probes[axis] = [.. u];
            probes[axis][axis] += u[axis] + step <= 1 ? step : -step;
        }

        Spot[] probed = landscape.Measure(probes);
        for (int axis = 0; axis < u.Length; axis++)
        {
            double slope = (probed[axis].Height - value) / (probes[axis][axis] - u[axis]);
            slopes[axis] = double.IsFinite(slope) ? slope : 0;
        }

        return value;
    }
}
