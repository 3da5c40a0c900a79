using Descent.Numerics;

namespace Descent.Engine;

/// <summary>Picks the step that a line search tries first, from how the last search went.</summary>
internal struct FirstStepGuess
{
    private double lastGain;

    public readonly double For(double slope, ReadOnlySpan<double> direction, bool hasNaturalLength)
    {
        if (hasNaturalLength)
        {
            return 1;
        }

        // Expect the same first-order gain as last time; with no history, move a distance of 1.
        double step = lastGain / -slope;
        return step > 0 && double.IsFinite(step) ? step : Math.Min(1 / Vectors.Norm(direction), double.MaxValue);
    }

    public void Learn(LinePoint origin, LinePoint end) => lastGain = -origin.Slope * end.Step;
}
