using Descent.Numerics;

namespace Descent.Stochastic;

/// <summary>A step along a direction, whose length comes from a parabola through two probes. It remembers how wide they should be.</summary>
internal sealed class CalibratedStep(Search search, Survey survey, AcceptanceRule? acceptance)
{
    private const int MostTrials = 40;

    // A probe's width is chosen from one sample of the curvature, so a step far beyond it is reached by trials instead.
    private const double LongestNoisyStep = 30;

    private readonly Parabola parabola = new(search);
    private readonly double[] offset = new double[search.X.Length];
    private double stretch = 1;

    public IEnumerable<Wait> Along(double[] direction)
    {
        double share = Aim(direction);
        if (!(share > 0))
        {
            yield break;
        }

        yield return new(parabola.Fit(offset));
        stretch = Math.Clamp(stretch * parabola.Rescaling(share), search.IsNoisy ? 1e-6 : 1, 1e4);
        double step = -parabola.Slope / parabola.SafeBend;
        if (double.IsFinite(step) && step != 0)
        {
            double longest = search.IsNoisy ? LongestNoisyStep : 2 / share;
            yield return new(Try(Math.Clamp(step, -longest, longest)));
        }
    }

    private IEnumerable<Wait> Try(double step)
    {
        double clear = 4 * search.Sigma;

        // A gain that the noise hides is taken on trust, by steps that shrink as the run ends, which averages the noise away.
        if (search.IsNoisy && Promise(step) < clear)
        {
            step *= Math.Clamp(1.5 * search.ShareLeft, 0.02, 1);
        }

        for (int trial = 0; trial < MostTrials; trial++, step /= 4)
        {
            yield return search.Measure(step, offset);
            double gain = search.Value - search.Measured;
            bool hidden = Promise(step) < clear;
            if (double.IsFinite(gain) && (acceptance?.Invoke(search.X, search.Value, search.Probe, search.Measured) ?? gain > (hidden ? -clear : 0)))
            {
                search.MoveToProbe();
                if (trial == 0 && gain > clear && gain > 1.1 * Promise(step))
                {
                    yield return new(Extend(step, clear));
                }

                yield break;
            }

            if (hidden || (acceptance is not null && gain > 0))
            {
                break;
            }
        }

        if (search.IsNoisy)
        {
            yield return new(search.Remeasure());
        }
    }

    private IEnumerable<Wait> Extend(double step, double clear)
    {
        for (int trial = 0; trial < MostTrials; trial++, step *= 2)
        {
            yield return search.Measure(step, offset);
            if (!double.IsFinite(search.Measured) || search.Measured >= search.Value - clear
                || acceptance?.Invoke(search.X, search.Value, search.Probe, search.Measured) == false)
            {
                yield break;
            }

            search.MoveToProbe();
        }
    }

    // The fall to a vertex at this step.
    private double Promise(double step) => -parabola.Slope * step / 2;

    /// <summary>Sets the probes' offset, and returns its length as a share of the size of X.</summary>
    private double Aim(double[] direction)
    {
        for (int i = 0; i < offset.Length; i++)
        {
            offset[i] = survey.Widths[i] > 0 ? direction[i] / survey.Widths[i] : 0;
        }

        double factor = stretch / Vectors.Norm(offset), share = 0;
        for (int i = 0; i < offset.Length; i++)
        {
            double x = search.X[i];
            offset[i] = Math.Clamp(factor * direction[i], (search.Run.Bounds.Lower(i) - x) / 2, (search.Run.Bounds.Upper(i) - x) / 2);
            share = Math.Max(share, Math.Abs(offset[i]) / Math.Max(1, Math.Abs(x)));
        }

        return share;
    }
}
