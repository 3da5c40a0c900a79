using Descent.Numerics;

namespace Descent;

internal interface IStepChooser
{
    /// <summary>The next step to try: beyond an open bracket, or inside a closed one whose ends are finite.</summary>
    double Next(Line line, in Bracket bracket);
}

/// <summary>
/// What a search knows of a line: f falls at <see cref="Low"/>, and once the bracket is closed a minimum lies before <see cref="High"/>.
/// </summary>
internal struct Bracket(Line line, double sufficientDecrease)
{
    // Enough doublings to cross sixty orders of magnitude, and enough cuts to come back.
    public const int MostTrialsInAPhase = 200;

    private int expansions;

    public LinePoint Low { get; private set; } = line.Origin;

    /// <summary>The point that was <see cref="Low"/> before the present one.</summary>
    public LinePoint Lower { get; private set; } = line.Origin;

    public LinePoint High { get; private set; }

    public LinePoint Lowest { get; private set; } = line.Origin;

    public bool IsClosed { get; private set; }

    public int Sections { get; private set; }

    public readonly double Width => High.Step - Low.Step;

    /// <summary>Tries the chooser's steps until one meets the strong Wolfe conditions.</summary>
    public static LineSearchResult Search(Line line, IStepChooser chooser, double sufficientDecrease, double accuracy, int maxSections)
    {
        var bracket = new Bracket(line, sufficientDecrease);
        double step = line.FirstStep;
        while (true)
        {
            LinePoint point = line.Evaluate(step);
            if (bracket.Accepts(point, accuracy))
            {
                return LineSearchResult.Take(step);
            }

            bracket.Add(point);
            if (bracket.IsSpent(maxSections))
            {
                return LineSearchResult.BestAvailable(line, bracket.Lowest);
            }

            step = bracket.IsClosed && !bracket.High.IsFinite ? bracket.Retreat() : chooser.Next(line, bracket);
        }
    }

    /// <summary>The strong Wolfe conditions.</summary>
    public readonly bool Accepts(LinePoint point, double accuracy) =>
        Math.Abs(point.Slope) <= -accuracy * line.Origin.Slope && line.DecreasesEnough(point, sufficientDecrease);

    public void Add(LinePoint point)
    {
        _ = IsClosed ? Sections++ : expansions++;
        Lowest = point.IsFinite && point.Value < Lowest.Value ? point : Lowest;
        if (point.Slope < 0 && point.Value <= Low.Value + line.Noise && line.DecreasesEnough(point, sufficientDecrease))
        {
            (Lower, Low) = (Low, point);
        }
        else
        {
            (High, IsClosed) = (point, true);
        }
    }

    /// <summary>Whether to give up. The limit on sections waits until there is a lower point to settle for.</summary>
    public readonly bool IsSpent(int maxSections) =>
        Math.Max(expansions, Sections) >= MostTrialsInAPhase
        || (IsClosed && Width <= 4 * Rounding.Epsilon * High.Step)
        || (Sections >= maxSections && (Lowest.Step > 0 || (Sections >= 30 && Low.Step > 0)));

    /// <summary>α(i+1) = α(i) + τ1 (α(i) - α(i-1))</summary>
    public readonly double Widen(double expansion) => Low.Step + expansion * (Low.Step - Lower.Step);

    /// <summary>The step to try when the far end is outside the domain. It retreats ever faster, as an overflow may be far out.</summary>
    public readonly double Retreat() => Low.Step + Width * (Low.Step > 0 ? 0.5 : Math.Pow(0.25, Math.Min(Sections + 1, 8)));

    /// <summary>Moves a step to within these shares of the width from each end; a NaN goes to the middle.</summary>
    public readonly double Confine(double step, double nearShare, double farShare) =>
        double.IsNaN(step) ? Low.Step + Width / 2 : Math.Max(Low.Step + nearShare * Width, Math.Min(step, High.Step - farShare * Width));
}
