using Descent.Numerics;

namespace Descent.Methods.LeastSquares;

/// <summary>Where an iteration stands.</summary>
internal enum MarquardtState
{
    Running,

    /// <summary>The residuals are orthogonal to the free columns of the Jacobian, within the tolerance.</summary>
    Orthogonal,

    /// <summary>What the Gauss-Newton step could still gain is lost in rounding.</summary>
    AtRoundingLevel,

    /// <summary>No step helps and the gradient vanishes, though the Jacobian is too near singular to show it.</summary>
    Stationary,

    /// <summary>No step helps, and yet the gradient does not vanish: a kink, a wrong Jacobian or noise.</summary>
    Stalled,

    /// <summary>The start, or every step downhill, has residuals or derivatives that are not finite.</summary>
    NotFinite,
}

/// <summary>
/// The method of Levenberg and Marquardt as a trust-region iteration: algorithm 7.1 of J. Moré, "The
/// Levenberg-Marquardt algorithm: implementation and theory", 1978. Its tests for stopping depend on the units of
/// neither residuals nor variables. It allocates nothing after construction, and may be started many times.
/// </summary>
internal sealed class MarquardtIteration(ResidualFunction function, int size, Bounds bounds)
{
    /// <summary>How many matrices of size × size an iteration holds.</summary>
    public const int SquareMatrices = 7;

    // Moré's thresholds on the ratio of the actual to the predicted fall.
    private const double AcceptableRatio = 1e-4;
    private const double PoorRatio = 0.25;
    private const double GoodRatio = 0.75;

    // A ratio this close to 1 does not come about by chance.
    private const double LinearWithin = 1e-6;

    // Where values can no longer show a fall, the cosine between r and a column is about √ε; this leaves a margin.
    private const double StationaryCosine = 1e-6;

    private readonly BoundedStep step = new(size, bounds);
    private readonly StepUnits units = new(size);
    private readonly double[] smallestSizes = new double[size];
    private readonly double[] greatestEffects = new double[size];
    private LinearModel trial = new(size);
    private double radius;
    private double normAtReset;
    private bool expectsSuccess;

    /// <summary>The relative offset at which to stop. The default leaves about ten digits in the variables.</summary>
    public double Tolerance { get; set; } = 1e-10;

    /// <summary>The model at the current point.</summary>
    public LinearModel Current { get; private set; } = new(size);

    public MarquardtState State { get; private set; }

    /// <summary>Whether the latest step was cut short by the radius alone, and did what the model said.</summary>
    public bool HasModelHeld { get; private set; }

    public bool HasConverged =>
        State is MarquardtState.Orthogonal or MarquardtState.AtRoundingLevel or MarquardtState.Stationary;

    /// <summary>How much rounding the variables and the data disturbs the residuals, in norm.</summary>
    public double ResidualNoise { get; private set; }

    /// <summary>The share of the sum of squares that rounding may hide.</summary>
    private double RelativeNoise => Rounding.UsualNoise + 2 * ResidualNoise / Current.Norm;

    /// <param name="x">The start, within the bounds.</param>
    /// <param name="measure">How to measure steps.</param>
    /// <param name="firstStep">If given, how far the first step may move the residuals, as a share of ‖r‖.</param>
    public void Start(ReadOnlySpan<double> x, StepMeasure measure, double? firstStep = null)
    {
        State = MarquardtState.NotFinite;
        if (!Current.MoveTo(x, function, bounds))
        {
            return;
        }

        for (int j = 0; j < size; j++)
        {
            // A variable that tends to zero has arrived once it is this small a share of its start.
            smallestSizes[j] = Rounding.Epsilon * Math.Abs(x[j]);
            greatestEffects[j] = 0;
        }

        double usualRadius = units.Reset(Current, measure);
        radius = firstStep * Current.Norm ?? usualRadius;
        normAtReset = double.PositiveInfinity;
        expectsSuccess = true;
        Arrive();
    }

    /// <summary>Tries steps until one is accepted, and returns true, or until the state is no longer running.</summary>
    public bool Step()
    {
        bool metNotFinite = false;
        while (State == MarquardtState.Running)
        {
            step.Propose(Current, units.Units, radius);
            bool canBeSeen = step.PredictedFall > RelativeNoise;
            if (canBeSeen ? TryStep(ref metNotFinite) : TryStepWithinNoise())
            {
                (Current, trial) = (trial, Current);
                units.Update(Current);
                Arrive();
                return true;
            }

            if (!canBeSeen)
            {
                GiveUpOrRestart(metNotFinite);
            }
        }

        return false;
    }

    /// <summary>Takes at most this many steps.</summary>
    public void Iterate(int steps)
    {
        while (steps > 0 && Step())
        {
            steps--;
        }
    }

    private void Arrive()
    {
        double influence = function.DataNorm;
        for (int j = 0; j < size; j++)
        {
            influence += Math.Max(Math.Abs(Current.X[j]), smallestSizes[j]) * Current.ColumnNorms[j];
            greatestEffects[j] = Math.Max(greatestEffects[j], Current.ColumnNorms[j]);
        }

        ResidualNoise = Rounding.Epsilon * influence;
        State = Current.Offset <= Tolerance ? MarquardtState.Orthogonal : MarquardtState.Running;
        if (State != MarquardtState.Running)
        {
            TryRefine();
        }
    }

    private bool TryStep(ref bool metNotFinite)
    {
        // While steps succeed, asking for the Jacobian at once saves computing the residuals twice.
        bool linearizesAtOnce = expectsSuccess && !function.UsesDifferences;
        double norm = linearizesAtOnce ? LinearizeTrial() : function.Norm(step.Trial);
        double fall = 1 - norm / Current.Norm * (norm / Current.Norm);
        bool isAccepted = fall >= AcceptableRatio * step.PredictedFall;
        if (isAccepted && !linearizesAtOnce && double.IsNaN(LinearizeTrial()))
        {
            isAccepted = false;
            fall = double.NaN;
        }

        metNotFinite = !double.IsFinite(fall);
        expectsSuccess = isAccepted;
        UpdateRadius(fall);
        return isAccepted;
    }

    /// <summary>Values cannot judge so small a step, but the offset can, and it goes on to twice the digits.</summary>
    private bool TryStepWithinNoise()
    {
        bool isWorthTrying = step.MeetsBound || Current.Offset * Current.Offset <= RelativeNoise;
        if (!isWorthTrying || step.Trial.AsSpan().SequenceEqual(Current.X))
        {
            return false;
        }

        double norm = LinearizeTrial();
        bool isNoWorse = norm <= Current.Norm * (1 + RelativeNoise);
        bool isCloser = trial.Offset * norm < GoodRatio * Current.Offset * Current.Norm;
        return isNoWorse && (isCloser || (step.MeetsBound && norm <= Current.Norm));
    }

    private double LinearizeTrial() => trial.MoveTo(step.Trial, function, bounds) ? trial.Norm : double.NaN;

    private void UpdateRadius(double fall)
    {
        double ratio = fall / step.PredictedFall;
        HasModelHeld = ratio >= GoodRatio && step.IsDamped;
        if (!(ratio > PoorRatio))
        {
            // The minimum of the parabola along the step, kept between a tenth and a half of it.
            double share = fall >= 0 ? 0.5 : step.InitialRate / (2 * step.InitialRate - fall);
            radius = Math.Min(radius, step.Length) * (share > 0.1 ? Math.Min(share, 0.5) : 0.1);
        }
        else if (ratio >= GoodRatio || !step.IsDamped)
        {
            // Where the residuals have proved linear there is nothing to be cautious of.
            bool isLinear = Math.Abs(ratio - 1) < LinearWithin && double.IsFinite(units.LargestRadius);
            radius = isLinear ? Math.Max(radius, 10 * step.Length) : Math.Min(2 * step.Length, units.LargestRadius);
        }
    }

    private void GiveUpOrRestart(bool metNotFinite)
    {
        if (TryRefine())
        {
            return;
        }

        if (Current.Offset * Current.Offset <= RelativeNoise)
        {
            State = MarquardtState.AtRoundingLevel;
        }
        else if (Current.Norm < normAtReset * (1 - RelativeNoise))
        {
            // Units learnt far from here may be all that blocks the way.
            normAtReset = Current.Norm;
            radius = units.Reset(Current, StepMeasure.Effect);
        }
        else if (IsStationary())
        {
            State = MarquardtState.Stationary;
        }
        else
        {
            State = metNotFinite ? MarquardtState.NotFinite : MarquardtState.Stalled;
        }
    }

    private bool TryRefine()
    {
        if (!function.TryRefine() || !trial.MoveTo(Current.X, function, bounds))
        {
            return false;
        }

        (Current, trial) = (trial, Current);
        radius = units.Reset(Current, StepMeasure.Effect);
        Arrive();
        return true;
    }

    private bool IsStationary()
    {
        double cosine = Math.Max(StationaryCosine, Math.Sqrt(RelativeNoise));
        foreach (int j in Current.Free)
        {
            if (Math.Abs(Current.Slopes[j]) > cosine * greatestEffects[j])
            {
                return false;
            }
        }

        return true;
    }
}
