using Descent.Numerics;

namespace Descent.Stochastic;

/// <summary>
/// A step along a direction to the vertex of a parabola through two probes, in place of a gain that the user would have
/// to tune. It remembers how wide the probes should be. Lengths are multiples of the probes' offset.
/// </summary>
internal sealed class CalibratedStep(Iterate iterate, CoordinateDifferences differences, AcceptanceRule? acceptance)
    : ILines
{
    // A step that fails is quartered, and one that gains this many times its promise is doubled, so often at most.
    private const double BetterThanPromised = 1.1;
    private const int MostTrials = 40;

    // A width is chosen from one noisy sample of the curvature, so a step far beyond it is reached by doubling instead.
    private const double LongestNoisyStep = 30;

    // The probes may be this much wider than the differences of the variables, or under noise this much narrower.
    private const double MostStretch = 1e4;
    private const double LeastNoisyStretch = 1e-6;

    // Steps whose gain the noise hides are whole until two thirds of the run are left, and then shrink to this share.
    private const double FadingRate = 1.5;
    private const double LeastFading = 0.02;

    private readonly double[] offset = new double[iterate.X.Length];
    private double stretch = 1;
    private Parabola parabola;

    int ILines.Count => 1;

    public void Along(double[] direction)
    {
        double share = Aim(direction);
        if (!(share > 0))
        {
            return;
        }

        parabola = Parabola.Fit(iterate, this)[0];
        stretch *= parabola.Rescaling(share, iterate.IsNoisy);
        stretch = Math.Clamp(stretch, iterate.IsNoisy ? LeastNoisyStretch : 1, MostStretch);
        double step = -parabola.Slope / parabola.SafeCurvature;
        if (!double.IsFinite(step) || step == 0)
        {
            return;
        }

        double longest = iterate.IsNoisy ? LongestNoisyStep : 2 / share;
        if (!TryStep(Math.Clamp(step, -longest, longest)) && iterate.IsNoisy)
        {
            iterate.Remeasure();
        }
    }

    bool ILines.HasRoom(int line, double t) =>
        !iterate.Run.IsBounded || Enumerable.Range(0, offset.Length).All(i => iterate.HasRoom(i, t * offset[i]));

    void ILines.WritePoint(int line, double t, Span<double> point) => iterate.WritePoint(t, offset, point);

    private bool TryStep(double step)
    {
        double clear = iterate.ClearChange;

        // A gain that the noise hides is taken on trust, by ever shorter steps, which averages the noise away.
        if (iterate.IsNoisy && Promise(step) < clear)
        {
            step *= Math.Clamp(FadingRate * iterate.ShareLeft, LeastFading, 1);
        }

        for (int trial = 0; trial < MostTrials; trial++, step /= 4)
        {
            double value = iterate.Measure(step, offset);
            double gain = iterate.Value - value;
            bool isHidden = Promise(step) < clear;
            double leastGain = isHidden ? -clear : 0;
            if (double.IsFinite(gain) && (AskRule(value) ?? gain > leastGain))
            {
                iterate.MoveToTrial(value);
                if (trial == 0 && gain > clear && gain > BetterThanPromised * Promise(step))
                {
                    Extend(step, clear);
                }

                return true;
            }

            // A shorter step would neither show through the noise nor please a rule that has refused a fall.
            if (isHidden || (acceptance is not null && gain > 0))
            {
                break;
            }
        }

        return false;
    }

    private void Extend(double step, double clear)
    {
        for (int trial = 0; trial < MostTrials; trial++, step *= 2)
        {
            double value = iterate.Measure(step, offset);
            bool isLower = double.IsFinite(value) && value < iterate.Value - clear;
            if (!isLower || AskRule(value) == false)
            {
                return;
            }

            iterate.MoveToTrial(value);
        }
    }

    private bool? AskRule(double value) => acceptance?.Invoke(iterate.X, iterate.Value, iterate.Trial, value);

    // The fall to a vertex at this step.
    private double Promise(double step) => -parabola.Slope * step / 2;

    /// <summary>Sets the probes' offset, and returns its length as a share of the size of X.</summary>
    private double Aim(double[] direction)
    {
        double[] widths = differences.Widths;
        for (int i = 0; i < offset.Length; i++)
        {
            offset[i] = widths[i] > 0 ? direction[i] / widths[i] : 0;
        }

        Bounds bounds = iterate.Run.Bounds;
        double factor = stretch / Vectors.Norm(offset);
        double share = 0;
        for (int i = 0; i < offset.Length; i++)
        {
            double x = iterate.X[i];
            offset[i] = Math.Clamp(factor * direction[i], (bounds.Lower(i) - x) / 2, (bounds.Upper(i) - x) / 2);
            share = Math.Max(share, Math.Abs(offset[i]) / iterate.Size(i));
        }

        return share;
    }
}
