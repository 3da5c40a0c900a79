using Descent.Engine;
using Descent.Numerics;

namespace Descent.Methods.SmallProblems;

/// <summary>Steps to the minimum of a quadratic model, no further than the model has lately been right.</summary>
internal sealed class TrustRegionStepper(Run run, Curvature curvature)
    : GradientStepper(run, LineSearchMethod.CreateStoppingRule(run), new Point(run))
{
    private const double FirstRadius = 0.1;

    // Halving at most, a variable cannot jump past zero, where fits have their poles and plateaus.
    private const double LongestRelativeStep = 0.5;

    // The differences give the matrix to about ten digits.
    private const double LeastIndependence = 1e-10;

    // After a relative step this short, the matrix is as good as new.
    private const double NegligibleStep = 1e-5;
    private const int MostCuts = 40, MostIdleSteps = 8;

    private static readonly Stop Stuck = new(StopReason.PrecisionExhausted, "No step improves f.");

    private readonly double[] matrix = new double[run.Size * run.Size], scale = new double[run.Size], step = new double[run.Size];
    private readonly QuadraticModel model = new(run.Size);
    private readonly VariableScales scales = new(run.Start);
    private Point trial = new(run);
    private double radius, lowestValue, lowestNorm, movedSinceEstimate;
    private int idleSteps;

    public Curvature Curvature { get; set; } = curvature;

    public Metric Metric { get; set; }

    /// <summary>f at the start of the run.</summary>
    public double StartValue { get; set; }

    /// <summary>What rounding may do to f here. Sums that cancel carry far more than their last digit, but an added constant does not.</summary>
    public double Noise =>
        Rounding.UsualNoise * Math.Abs(Point.Value) + 1e-10 * Height + scales.ResidualNoise * (Math.Sqrt(Height) + scales.ResidualNoise);

    /// <summary>The ratio of the largest second derivative to the smallest.</summary>
    public double CurvatureSpread
    {
        get
        {
            double least = double.PositiveInfinity, most = 0;
            for (int i = 0; i < matrix.Length; i += step.Length + 1)
            {
                (least, most) = scale[i % step.Length] == 0 ? (least, most) : (Math.Min(least, Math.Abs(matrix[i])), Math.Max(most, Math.Abs(matrix[i])));
            }

            return most / least;
        }
    }

    /// <summary>The size of f without any constant added to it.</summary>
    public double Height => Math.Min(Math.Abs(Point.Value), Math.Abs(StartValue - Point.Value));

    public override Stop? StartAt(ReadOnlySpan<double> x)
    {
        Stop? stop = base.StartAt(x);
        (radius, lowestValue, lowestNorm, idleSteps) = (FirstRadius, Point.Value, Point.GradientNorm, 0);
        Decrease = movedSinceEstimate = double.PositiveInfinity;
        scales.Forget();
        return stop;
    }

    /// <summary>The distance to the model's minimum, relative to the variables; infinite unless that minimum is a single point.</summary>
    public double DistanceToMinimum()
    {
        BuildModel(NegligibleStep);
        return model.NewtonStep(step) < LeastIndependence ? double.PositiveInfinity : RelativeLength();
    }

    public override Stop? Step()
    {
        for (int cuts = 0; cuts < MostCuts && idleSteps < MostIdleSteps; cuts++)
        {
            BuildModel(0);
            double length = Propose(), predicted = model.Decrease(step);
            if (!double.IsFinite(length) || trial.X.AsSpan().SequenceEqual(Point.X))
            {
                break;
            }

            double agreement = predicted > 0 ? Try(predicted) / predicted : double.NaN;
            radius = NextRadius(length, agreement);
            if (agreement > 1e-4)
            {
                Accept();
                return null;
            }
        }

        return Stuck;
    }

    private double NextRadius(double length, double agreement) => agreement switch
    {
        // Where f is quadratic there is nothing to be careful of.
        _ when Math.Abs(agreement - 1) < 1e-6 => Math.Max(radius, 10 * length),
        > 0.25 => Math.Min(agreement > 0.75 ? Math.Max(radius, 2 * length) : radius, Metric == Metric.Relative ? LongestRelativeStep : double.MaxValue),
        > 0 => length / 2,
        _ => length / 4,
    };

    private void BuildModel(double allowedMove)
    {
        if (movedSinceEstimate > allowedMove)
        {
            scales.MoveTo(Point.X, Height);
            Curvature.Estimate(Point.X, scales.Magnitudes, matrix);
            scales.Learn(Point.X, Height, matrix, Metric);
            movedSinceEstimate = 0;
        }

        for (int i = 0; i < scale.Length; i++)
        {
            bool held = Point.Gradient[i] == 0 && (Point.X[i] <= Run.Bounds.Lower(i) || Point.X[i] >= Run.Bounds.Upper(i));
            scale[i] = held ? 0 : scales.Scales[i];
        }

        model.Set(matrix, Point.Gradient, scale);
    }

    // Places the trial point inside the bounds, and returns the length of the step before they cut it.
    private double Propose()
    {
        model.Minimize(radius, step);
        while (HoldBlocked())
        {
            model.Set(matrix, Point.Gradient, scale);
            model.Minimize(radius, step);
        }

        double length = Vectors.Norm(step);
        Span<double> x = trial.X;
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = Run.Bounds.Clamp(i, Point.X[i] + step[i] * scale[i]);
            step[i] = scale[i] == 0 ? 0 : (x[i] - Point.X[i]) / scale[i];
        }

        return length;
    }

    private bool HoldBlocked()
    {
        bool any = false;
        for (int i = 0; i < step.Length; i++)
        {
            if (scale[i] != 0 && Run.Bounds.Blocks(i, Point.X[i], step[i]))
            {
                (scale[i], any) = (0, true);
            }
        }

        return any;
    }

    // The decrease at the trial point; where rounding hides it, the decrease that the two gradients imply.
    private double Try(double predicted)
    {
        Run.Evaluate(trial);
        double decrease = trial.IsFinite ? Point.Value - trial.Value : double.NaN;
        if (!(Math.Max(predicted, Math.Abs(decrease)) <= Noise))
        {
            return decrease;
        }

        double implied = 0;
        for (int i = 0; i < step.Length; i++)
        {
            implied -= (Point.Gradient[i] + trial.Gradient[i]) / 2 * step[i] * scale[i];
        }

        // A gain that cannot be seen is not worth leaving the tolerance for.
        return Point.GradientNorm <= Run.Tolerance && trial.GradientNorm > Run.Tolerance ? 0 : implied;
    }

    private void Accept()
    {
        movedSinceEstimate = RelativeLength();
        Decrease = Point.Value - trial.Value;
        (Point, trial) = (trial, Point);
        bool progress = Point.Value < lowestValue - Noise || Point.GradientNorm < lowestNorm / 2;
        (idleSteps, lowestValue, lowestNorm) = progress ? (0, Math.Min(lowestValue, Point.Value), Point.GradientNorm) : (idleSteps + 1, lowestValue, lowestNorm);
    }

    private double RelativeLength()
    {
        double longest = 0;
        for (int i = 0; i < step.Length; i++)
        {
            longest = Math.Max(longest, Math.Abs(step[i]) * scale[i] / scales.Magnitudes[i]);
        }

        return longest;
    }
}
