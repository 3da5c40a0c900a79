using Descent.Numerics;

namespace Descent.Engine;

/// <summary>Picks the step that a line search tries first, from how the last search went.</summary>
internal struct FirstStepGuess
{
    // How much flatter than along the last direction f is allowed to be guessed. Without a limit,
    // the search after a nearly exact step would leap far enough to leave the valley.
    private const double MostFlattening = 10;

    private double length;
    private double lastGain;
    private double lastCurvature;

    public double For(double slope, ReadOnlySpan<double> direction, bool hasNaturalLength)
    {
        length = hasNaturalLength ? double.NaN : Vectors.Norm(direction);
        if (hasNaturalLength)
        {
            return 1;
        }

        // Expect the same first-order gain as last time; with no history, move a distance of 1.
        double step = lastGain / -slope;
        step = lastCurvature > 0 ? Math.Min(step, MostFlattening * (-slope / length) / (lastCurvature * length)) : step;
        return step > 0 && double.IsFinite(step) ? step : Math.Min(1 / length, double.MaxValue);
    }

    public void Learn(LinePoint origin, LinePoint end)
    {
        lastGain = -origin.Slope * end.Step;
        lastCurvature = (end.Slope - origin.Slope) / length / (end.Step * length);
    }
}
