using Descent.Numerics;

namespace Descent.Engine;

/// <summary>
/// Gradients from values: central differences, with Richardson's extrapolation near a minimum. The probes of all the
/// variables go to the evaluator as one batch, and none leaves the bounds.
/// </summary>
internal sealed class FiniteDifferences
{
    // Enough for a step to cross thirty orders of magnitude.
    private const int MostPasses = 24;

    // Extrapolation doubles the cost, so it waits until the gradient has fallen to this share, or near the tolerance.
    private const double RefiningShare = 1e-3;
    private const double RefiningTolerances = 100;

    private readonly DifferenceSteps steps;
    private readonly double tolerance;
    private readonly PointWriter writeProbe;
    private readonly double[] centre;
    private readonly Difference[] differences;

    // The variables of the batch in hand; for each, its step, and where its two probes lie and what they gave.
    private readonly List<(int Variable, double Step)> batch = [];
    private readonly double[] positions;
    private readonly double[] values;
    private double refineBelow = double.NaN;

    public FiniteDifferences(double[] start, double tolerance)
    {
        this.tolerance = tolerance;
        steps = new DifferenceSteps(start);
        writeProbe = WriteProbe;
        Corrections = new double[start.Length];
        centre = new double[start.Length];
        differences = new Difference[start.Length];
        positions = new double[2 * start.Length];
        values = new double[2 * start.Length];
    }

    public DifferenceSteps Steps => steps;

    /// <summary>How far extrapolation has last moved each derivative, which shows the error that it had.</summary>
    public double[] Corrections { get; }

    /// <summary>The norm of the rounding error in the latest estimate.</summary>
    public double Uncertainty { get; private set; }

    /// <summary>The most that any slope has changed between two probes.</summary>
    public double LargestSlopeChange { get; private set; }

    public void Estimate(Run run, ReadOnlySpan<double> x, double value, Span<double> gradient)
    {
        if (!double.IsFinite(value))
        {
            gradient.Fill(double.NaN);
            return;
        }

        x.CopyTo(centre);
        MeasureWithGoodSteps(run, value);
        double squares = 0;
        double inverseSquares = 0;
        for (int i = 0; i < x.Length; i++)
        {
            gradient[i] = Derivative(i, value);
            if (differences[i].Step != 0 && !run.Bounds.Blocks(i, x[i], -gradient[i]))
            {
                squares += gradient[i] * gradient[i];
                inverseSquares += 1 / (differences[i].Step * differences[i].Step);
            }
        }

        Uncertainty = Rounding.Epsilon * Math.Abs(value) * Math.Sqrt(inverseSquares);
        double norm = Math.Sqrt(squares);
        if (double.IsNaN(refineBelow))
        {
            refineBelow = Math.Max(RefiningShare * norm, RefiningTolerances * tolerance);
        }

        if (norm <= refineBelow && !steps.AreShort)
        {
            Extrapolate(run, value, gradient);
        }
    }

    private void MeasureWithGoodSteps(Run run, double value)
    {
        batch.Clear();
        for (int i = 0; i < centre.Length; i++)
        {
            differences[i] = default;
            Request(run.Bounds, i, steps.First(i, centre[i]));
        }

        for (int pass = 1; batch.Count > 0; pass++)
        {
            Measure(run, value);
            int measured = batch.Count;
            for (int k = 0; k < measured && pass < MostPasses; k++)
            {
                int i = batch[k].Variable;
                double? better = steps.Improve(i, centre[i], value, differences[i]);
                bool isRequested = better is { } step && Request(run.Bounds, i, step);
                if (!isRequested && differences[i].LargestChange == 0)
                {
                    steps.GiveUp(i);
                    differences[i] = default;
                }
            }

            batch.RemoveRange(0, measured);
        }
    }

    // A distant probe is a guide only if it is lower; two higher ones say nothing of the slope between them.
    private double Derivative(int i, double value)
    {
        Difference difference = differences[i];
        bool isLower = difference.LowestRise < -Rounding.UsualNoise * Math.Abs(value);
        return isLower || steps.IsLocal(i, centre[i], difference.Step) ? difference.Derivative : 0;
    }

    // (4 D(h/2) - D(h)) / 3 cancels the h² term.
    private void Extrapolate(Run run, double value, Span<double> gradient)
    {
        for (int i = 0; i < gradient.Length; i++)
        {
            double step = differences[i].Step;
            if (step != 0 && steps.IsLocal(i, centre[i], step))
            {
                Add(run.Bounds, i, step / 2, IsCentral(run.Bounds, i, step));
            }
        }

        Measure(run, value);
        foreach ((int i, _) in batch)
        {
            double finer = differences[i].Derivative;
            Corrections[i] = double.IsFinite(finer) ? 4 * (finer - gradient[i]) / 3 : 0;
            gradient[i] += Corrections[i];
        }
    }

    /// <summary>Adds a variable to the batch, unless the bounds or its digits leave no room for a new step.</summary>
    private bool Request(Bounds bounds, int i, double step)
    {
        double room = Math.Max(centre[i] - bounds.Lower(i), bounds.Upper(i) - centre[i]);
        step = Math.Min(step, room / 2);
        if (centre[i] + step == centre[i] || step == differences[i].Step)
        {
            return false;
        }

        Add(bounds, i, step, IsCentral(bounds, i, step));
        return true;
    }

    private bool IsCentral(Bounds bounds, int i, double step) =>
        Math.Min(centre[i] - bounds.Lower(i), bounds.Upper(i) - centre[i]) >= step;

    // One probe on each side, or both on the roomier one. A variable's own slots hold them.
    private void Add(Bounds bounds, int i, double step, bool isCentral)
    {
        double near = bounds.Upper(i) - centre[i] >= centre[i] - bounds.Lower(i) ? step : -step;
        positions[2 * i] = bounds.Clamp(i, centre[i] + near);
        positions[2 * i + 1] = bounds.Clamp(i, centre[i] + (isCentral ? -near : 2 * near));
        batch.Add((i, step));
    }

    private void WriteProbe(int index, Span<double> x)
    {
        int i = batch[index / 2].Variable;
        centre.CopyTo(x);
        x[i] = positions[2 * i + index % 2];
    }

    private void Measure(Run run, double value)
    {
        run.Evaluator.Values(writeProbe, values.AsSpan(0, 2 * batch.Count));
        for (int k = 0; k < batch.Count; k++)
        {
            (int i, double step) = batch[k];
            double a = positions[2 * i] - centre[i];
            double b = positions[2 * i + 1] - centre[i];
            double riseToA = values[2 * k] - value;
            double riseToB = values[2 * k + 1] - value;
            double slopeChange = Math.Abs(riseToA / a - riseToB / b);
            differences[i] = new Difference(
                step,
                (riseToA / a * b - riseToB / b * a) / (b - a),
                slopeChange,
                Math.Min(riseToA, riseToB),
                Math.Max(Math.Abs(riseToA), Math.Abs(riseToB)));
            if (double.IsFinite(slopeChange))
            {
                LargestSlopeChange = Math.Max(LargestSlopeChange, slopeChange);
            }
        }
    }
}
