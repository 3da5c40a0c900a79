using Descent.Engine;
using Descent.Numerics;

namespace Descent.Stochastic;

internal sealed class AdaptiveSearch : Search
{
    private const int MostExcitations = 10, DescentIterations = 50, NoisyStallsPerSurvey = 20;

    private readonly WeightEstimate estimate;
    private readonly Survey survey;
    private readonly CalibratedStep measuredStep;
    private readonly ValleyStep valley;
    private readonly SeededRandom random;
    private readonly double? largestGain;
    private readonly double[] direction;

    // How far the estimate is trusted, as a share of the size of X or of the largest gain.
    private double trust = 1;
    private long stalls;

    public AdaptiveSearch(Run run, IKnownTerms terms, double? largestGain, SeededRandom random)
        : base(run, defaultIterations: largestGain is null ? 2000 : 10_000, patience: 50)
    {
        (this.largestGain, this.random, direction) = (largestGain, random, new double[run.Size]);
        (estimate, survey) = (new(terms, run.Size), new(this));
        (measuredStep, valley) = (new(this, survey, null), new(this, survey, null));
    }

    public override double[]? Weights => [.. estimate.Weights.Select(weight => Run.Sign * weight)];

    protected override void Observe()
    {
        // The first measurements are repeats of the start, made before the noise is known.
        if (Evaluations > (IsNoisy ? 7 : 2))
        {
            estimate.Learn(Probe, Measured, IsNoisy ? Sigma : 0);
        }
    }

    protected override IEnumerable<Wait> Iterate()
    {
        if (Iterations == 0)
        {
            yield return new(Excite((int)Math.Min(estimate.MeasurementsNeeded + 1, Run.Budget.MaxEvaluations / 4), spread: 0.3));
        }

        double promise = Propose(), clear = 4 * Sigma;
        if (promise > 0)
        {
            yield return Measure(1, direction);
            double gain = Value - Measured;
            bool accepted = double.IsFinite(gain) && gain > (promise < clear ? -clear : 0);
            trust = accepted ? Math.Min(2 * trust, largestGain is null ? 1e6 : 1) : Math.Max(Math.Min(trust, 1) / 2, 1e-12);
            if (accepted)
            {
                MoveToProbe();
                if (gain > clear && !IsEstimateLevel())
                {
                    yield break;
                }
            }
        }

        yield return new(Recover());
    }

    private IEnumerable<Wait> Recover()
    {
        yield return new(Excite(Math.Min(estimate.Weights.Length, MostExcitations), spread: Math.Clamp(trust, 0.01, 1)));

        // Only measurements can show convergence, or lead on where the terms do not explain f.
        if (++stalls % (IsNoisy ? NoisyStallsPerSurvey : 1) == 0)
        {
            yield return new(survey.Central());
            if (!IsNoisy)
            {
                survey.Downhill(direction);
                yield return new(measuredStep.Along(direction));
                yield return new(valley.Take());
            }
        }
    }

    /// <summary>Measures random points around X, which tell the terms apart.</summary>
    private IEnumerable<Wait> Excite(int points, double spread)
    {
        for (int point = 0; point < points; point++)
        {
            for (int i = 0; i < X.Length; i++)
            {
                direction[i] = random.NextNormal() * Math.Min(Size(i), Run.Bounds.Upper(i) - Run.Bounds.Lower(i));
            }

            yield return Measure(spread, direction);
        }
    }

    /// <summary>Writes the move that the estimate suggests, and returns the fall that it promises.</summary>
    private double Propose()
    {
        double here = estimate.Evaluate(X, direction);
        Run.Bounds.ProjectGradient(X, direction);
        if (largestGain is { } gain)
        {
            double slope = Vectors.Norm(direction);
            Vectors.Scale(-gain * trust, direction, direction);
            return gain * trust * slope * slope;
        }

        double[] lower = [.. X.Select((x, i) => Run.Bounds.Clamp(i, x - trust * Size(i)))];
        double[] upper = [.. X.Select((x, i) => Run.Bounds.Clamp(i, x + trust * Size(i)))];
        var descent = new Settings { Method = new Lbfgs(), Bounds = new(lower, upper), MaxIterations = DescentIterations, Tolerance = Run.Tolerance / 10 };
        Result lowest = Minimizer.Minimize(estimate, X, descent);
        Vectors.Subtract(lowest.X, X, direction);
        return here - lowest.Value;
    }

    private bool IsEstimateLevel()
    {
        estimate.Evaluate(X, direction);
        Run.Bounds.ProjectGradient(X, direction);
        return Vectors.Norm(direction) <= Run.Tolerance;
    }

    private double Size(int i) => Math.Max(1, Math.Abs(X[i]));
}
