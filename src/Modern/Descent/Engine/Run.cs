using Descent.Numerics;
using static System.FormattableString;

namespace Descent.Engine;

/// <summary>
/// A method's only way to the objective. Every evaluation is counted, turned to the sign that is minimised, and may end the run.
/// </summary>
internal sealed class Run
{
    public const double DefaultTolerance = 1e-6;

    // A fall of this many times the first value is taken for an endless one, long before anything overflows.
    private const double UnboundedRatio = 1e40;

    private readonly FiniteDifferences? differences;
    private double floor = double.NaN;

    public Run(IObjective objective, ReadOnlySpan<double> start, Settings settings, CancellationToken cancellation)
    {
        Validate(start, settings.Bounds);
        Budget = new Budget(settings, cancellation);
        Objective = objective;
        Settings = settings;
        Sign = settings.Maximize ? -1 : 1;
        Tolerance = settings.Tolerance ?? DefaultTolerance;
        IsBounded = settings.Bounds is { LimitsAnything: true };
        Bounds = settings.Bounds ?? Bounds.None;
        Start = start.ToArray();
        if (IsBounded)
        {
            Bounds.Project(Start);
        }

        Best = new BestPoint(Start, Workspace);
        differences = !objective.Capabilities.HasGradient ? new FiniteDifferences(Value, Bounds, Start, Tolerance) : null;
    }

    /// <summary>For asking what else the objective can do. Evaluate it through this class only.</summary>
    public IObjective Objective { get; }

    public Settings Settings { get; }

    public Budget Budget { get; }

    public Workspace Workspace { get; } = new();

    public Bounds Bounds { get; }

    public bool IsBounded { get; }

    /// <summary>The start, inside the bounds.</summary>
    public double[] Start { get; }

    public int Size => Start.Length;

    public double Sign { get; }

    /// <summary>The tolerance on the gradient norm.</summary>
    public double Tolerance { get; }

    public long Iterations { get; set; }

    public long Evaluations => Budget.Evaluations;

    public BestPoint Best { get; }

    /// <summary>How far rounding may have moved the latest gradient norm; 0 if the objective gives the gradient.</summary>
    public double GradientUncertainty => differences?.Uncertainty ?? 0;

    /// <summary>A value alone, which is not offered to <see cref="Best"/>.</summary>
    public double Value(ReadOnlySpan<double> x)
    {
        Budget.SpendEvaluation();
        return Sign * Objective.Value(x);
    }

    /// <summary>Fills in the value and the projected gradient at the point's x, and offers it to <see cref="Best"/>.</summary>
    public void Evaluate(Point point)
    {
        Span<double> x = point.X, gradient = point.ObjectiveGradient;
        double value = ValueAndGradient(x, gradient);
        if (IsBounded)
        {
            Bounds.ProjectGradient(x, gradient);
        }

        point.Value = value;
        point.GradientNorm = Vectors.Norm(gradient);
        Record(x, value, point.GradientNorm);
    }

    /// <summary>A value and a gradient that is not projected. The point is not offered to <see cref="Best"/>.</summary>
    public double ValueAndGradient(ReadOnlySpan<double> x, Span<double> gradient)
    {
        if (differences is not null)
        {
            // Recorded first, as a limit may be reached among the differences.
            double centre = Value(x);
            Record(x, centre, double.NaN);
            differences.Estimate(x, centre, gradient);
            return centre;
        }

        Budget.SpendEvaluation();
        double value = Objective.Evaluate(x, gradient);
        if (Sign < 0)
        {
            Vectors.Scale(-1, gradient, gradient);
        }

        return Sign * value;
    }

    /// <summary>Offers a point to <see cref="Best"/>, and ends the run if the value is falling without limit.</summary>
    public void Record(ReadOnlySpan<double> x, double value, double gradientNorm)
    {
        Best.Offer(x, value, gradientNorm);
        if (double.IsNaN(floor) && double.IsFinite(value))
        {
            floor = -Math.Min(UnboundedRatio * Math.Max(1, Math.Abs(value)), double.MaxValue);
        }
        else if (value < floor)
        {
            string side = Sign > 0 ? "below" : "above";
            throw new RunStoppedException(Stop.Because(StopReason.Unbounded, $"f reached {Sign * value:G3} and seems to be unbounded {side}."));
        }
    }

    private static void Validate(ReadOnlySpan<double> start, Bounds? bounds)
    {
        if (start.IsEmpty)
        {
            throw Refusal.Of("The start is empty; it needs a value for each variable.");
        }

        for (int i = 0; i < start.Length; i++)
        {
            if (!double.IsFinite(start[i]))
            {
                throw Refusal.Of(Invariant($"The start of variable {i + 1} is {start[i]}; it must be finite."));
            }
        }

        if (bounds is { Count: > 1 } && bounds.Count != start.Length)
        {
            throw Refusal.Of(Invariant($"There are {bounds.Count} bounds for {start.Length} variables; give one, or one for each."));
        }
    }
}
