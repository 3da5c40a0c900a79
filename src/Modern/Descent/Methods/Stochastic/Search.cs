using Descent.Engine;
using Descent.Numerics;

namespace Descent.Stochastic;

/// <summary>What a search waits for: a routine to be run to its end or, with none, the value at its probe.</summary>
internal readonly record struct Wait(IEnumerable<Wait>? Routine);

/// <summary>
/// A method written as a coroutine that pauses for each measurement, so that the driver and ask-and-tell run the same code.
/// It holds the current point and what is known of the noise. Values have the sign that is minimised.
/// </summary>
internal abstract class Search
{
    private const int NoiseSamples = 6, RemeasurePeriod = 8;

    private readonly Stack<IEnumerator<Wait>> routines = new();
    private readonly long plannedIterations, patience;
    private readonly double[] bestX, grains = new double[Grain.Witnesses];
    private double bestValue = double.NaN, deviation, grain, gradientNorm = double.NaN;
    private long lastGain, grainsSeen;

    /// <param name="run">The start, bounds and limits. A search never evaluates through it.</param>
    /// <param name="defaultIterations">The limit if the settings give none on iterations or evaluations.</param>
    /// <param name="patience">How many iterations without a new lowest value end a run that has no noise.</param>
    protected Search(Run run, long defaultIterations, long patience)
    {
        (Run, X, Probe, bestX, this.patience) = (run, [.. run.Start], [.. run.Start], [.. run.Start], patience);
        plannedIterations = run.Options.MaxIterations ?? (run.Options.MaxEvaluations is null ? defaultIterations : run.Budget.MaxIterations);
        routines.Push(Main().GetEnumerator());
    }

    public Run Run { get; }

    /// <summary>The point whose value is wanted.</summary>
    public double[] Probe { get; }

    /// <summary>The latest measurement.</summary>
    public double Measured { get; private set; }

    public double[] X { get; }

    /// <summary>The latest measurement at <see cref="X"/>.</summary>
    public double Value { get; private set; } = double.NaN;

    public long Iterations { get; private set; }

    public long Evaluations { get; private set; }

    public Stop? Stop { get; private set; }

    public virtual double[]? Weights { get; init; }

    public bool IsNoisy => deviation > 0;

    /// <summary>The standard deviation of a measurement, rounding included.</summary>
    public double Sigma => Math.Max(deviation, Math.Max(grain, Rounding.Epsilon * Math.Abs(Value)));

    /// <summary>The share of the planned iterations or evaluations that is left.</summary>
    public double ShareLeft => 1 - Math.Max((double)Iterations / plannedIterations, (double)Evaluations / Run.Budget.MaxEvaluations);

    public Estimate Current => new(X, Value, gradientNorm);

    /// <summary>Under noise the lowest measurement is only the luckiest, so the current point is the better answer.</summary>
    public Estimate Answer => !IsNoisy && bestValue < Value && Stop?.Reason != StopReason.Converged ? new(bestX, bestValue, double.NaN) : Current;

    /// <summary>Whether a probe may be the answer, or only a point that the method moved to.</summary>
    protected virtual bool ProbesCompete => true;

    public void Tell(double value)
    {
        if (double.IsNormal(value) && value != Value && value != Measured)
        {
            grains[grainsSeen++ % grains.Length] = Grain.Of(value);
            grain = grains.Min();
        }

        Measured = value;
        Evaluations++;
        if (ProbesCompete)
        {
            OfferProbe();
        }

        Observe();
        while (Stop is null)
        {
            if (!routines.Peek().MoveNext())
            {
                routines.Pop().Dispose();
            }
            else if (routines.Peek().Current.Routine is { } routine)
            {
                routines.Push(routine.GetEnumerator());
            }
            else
            {
                return;
            }
        }
    }

    /// <summary>Asks for the value at X + step · direction, moved inside the bounds.</summary>
    public Wait Measure(double step, double[] direction)
    {
        for (int i = 0; i < X.Length; i++)
        {
            double moved = X[i] + step * direction[i];
            Probe[i] = double.IsFinite(moved) ? Run.Bounds.Clamp(i, moved) : X[i];
        }

        return default;
    }

    public void MoveToProbe()
    {
        OfferProbe();
        Probe.CopyTo(X, 0);
        (Value, gradientNorm) = (Measured, double.NaN);
    }

    /// <summary>Ends the run if a gradient measured at X is within the tolerance even when its error is added.</summary>
    public void Judge(double norm, double error)
    {
        gradientNorm = norm;
        if (norm + error <= Run.Tolerance)
        {
            Stop = Stop.Because(StopReason.Converged, $"The gradient norm by differences, {norm:G3} ± {error:G2}, is within {Run.Tolerance:G3}.");
        }
    }

    /// <summary>Measures X afresh, as a lucky value would block every step, and follows a noise level that changes.</summary>
    public IEnumerable<Wait> Remeasure()
    {
        yield return Measure(0, X);
        if (double.IsFinite(Measured))
        {
            double sample = Math.Abs(Measured - Value) / Math.Sqrt(2);
            deviation = sample < deviation / 50 ? deviation / 2 : double.Hypot(Math.Sqrt(0.9) * deviation, Math.Sqrt(0.1) * sample);
            Value = Measured;
        }
    }

    protected abstract IEnumerable<Wait> Iterate();

    /// <summary>Sees every measurement.</summary>
    protected virtual void Observe()
    {
    }

    private void OfferProbe()
    {
        if (double.IsFinite(Measured) && !(Measured >= bestValue))
        {
            Probe.CopyTo(bestX, 0);
            (bestValue, lastGain) = (Measured, Iterations);
        }
    }

    // The first probe is the start, so this begins with its value told.
    private IEnumerable<Wait> Main()
    {
        MoveToProbe();
        if (!double.IsFinite(Value))
        {
            Stop = Stop.Because(StopReason.NotFinite, $"f is {Run.Sign * Value} at the start.");
        }

        yield return new(MeasureNoise());
        while (true)
        {
            if (IsNoisy && Iterations % RemeasurePeriod == RemeasurePeriod - 1)
            {
                yield return new(Remeasure());
            }

            yield return new(Iterate());
            Iterations++;
            if (Iterations >= plannedIterations)
            {
                string noise = IsNoisy ? FormattableString.Invariant($" The noise in f is about {deviation:G2}.") : "";
                Stop = Stop.Because(StopReason.IterationLimit, $"The limit of {plannedIterations} iterations was reached.{noise}");
            }
            else if (!IsNoisy && Iterations - lastGain > patience)
            {
                Stop = Stop.Because(StopReason.Stalled, $"f has not improved in {patience} iterations, and the gradient is not shown to be within {Run.Tolerance:G3}.");
            }
        }
    }

    private IEnumerable<Wait> MeasureNoise()
    {
        double squares = 0;
        for (int count = 1; count <= NoiseSamples && (count <= 2 || IsNoisy); count++)
        {
            yield return Measure(0, X);
            if (double.IsFinite(Measured))
            {
                squares = double.Hypot(squares, Measured - Value);
                (deviation, Value) = (squares / Math.Sqrt(2 * count), Measured);
            }
        }
    }
}
