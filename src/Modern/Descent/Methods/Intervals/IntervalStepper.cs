using Descent.Engine;

namespace Descent.Intervals;

/// <summary>
/// Runs a method's cuts, then checks that the values prove its interval. Where ties, NaN or rounding leave that in doubt,
/// it goes on by halving gaps until the width is proven or cannot be.
/// </summary>
internal abstract class IntervalStepper(Run run, Interval whole, double width) : Stepper(run)
{
    protected const double GoldenShare = 0.3819660112501051;

    private readonly double[] shown = new double[1];
    private bool cutting = true;

    public override Estimate Current
    {
        get
        {
            Sample lowest = Samples.Count > 0 ? Samples.Lowest : new(Middle, double.NaN);
            shown[0] = lowest.X;
            return new(shown, lowest.Value, double.NaN);
        }
    }

    public override Progress Describe(Progress progress) => progress with { Interval = Reported() };

    public override Result Complete(Result result) => result with { Interval = Reported() };

    protected Samples Samples { get; } = new(whole);

    protected double Lower { get; set; } = whole.Lower;

    protected double Upper { get; set; } = whole.Upper;

    protected double Middle => Lower + (Upper - Lower) / 2;

    /// <summary>The width that was asked for.</summary>
    protected double Width => width;

    /// <summary>The width that counts as converged.</summary>
    protected virtual double AllowedWidth => width;

    /// <summary>Whether the method's own rule calls for another cut.</summary>
    protected virtual bool WantsCut => Upper - Lower >= width;

    public override Stop? Begin()
    {
        // A result needs a value even if no cut is made.
        if (!WantsCut || Lower == Upper || Run.Budget.BeforeIteration() is not null)
        {
            Evaluate(Middle);
        }

        return null;
    }

    public override Stop? Test()
    {
        if (Samples.Count == 0 || (cutting && WantsCut && Lower < Upper))
        {
            return null;
        }

        double reached = Reported().Width;
        return reached <= AllowedWidth && double.IsFinite(Samples.Lowest.Value)
            ? Stop.Because(StopReason.Converged, $"The interval's width {reached:G4} is within {AllowedWidth:G4}.")
            : null;
    }

    public override Stop? Step()
    {
        if (cutting && WantsCut && Cut())
        {
            return null;
        }

        cutting = false;
        if ((Samples.Count == 0 ? Middle : Samples.MostTelling()) is { } x)
        {
            Evaluate(x);
            return null;
        }

        return double.IsFinite(Samples.Lowest.Value)
            ? Stop.Because(StopReason.PrecisionExhausted, $"f is level to within rounding, so the width {Reported().Width:G4} cannot be brought to {width:G4}.")
            : Stop.Because(StopReason.NotFinite, $"f is NaN or infinite at all {Samples.Count} points tried in the interval.");
    }

    public override Estimate Answer(StopReason reason) => Current;

    /// <summary>Narrows the interval, or returns false if the method has no room or no guidance to.</summary>
    protected abstract bool Cut();

    protected Sample Evaluate(double x) => Keep(new(x, Run.Value([x])));

    protected Sample Keep(Sample sample)
    {
        Samples.Add(sample);
        return sample;
    }

    protected bool AreInside(double left, double right) => Lower < left && left < right && right < Upper;

    private Interval Reported()
    {
        if (Samples.Count == 0)
        {
            return new(Lower, Upper);
        }

        Interval proven = Samples.Proven();
        return cutting ? new(Math.Min(Lower, proven.Lower), Math.Max(Upper, proven.Upper)) : proven;
    }
}
