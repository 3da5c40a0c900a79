namespace Descent.Stochastic;

/// <summary>f(X + t · offset) ≈ f(X) + Slope t + Bend t² / 2, fitted to two probes that stay inside the bounds and the domain.</summary>
internal sealed class Parabola(Search search)
{
    public double Slope { get; private set; }

    public double Bend { get; private set; }

    /// <summary>The standard deviation of <see cref="Slope"/>.</summary>
    public double SlopeError { get; private set; }

    public bool IsFinite => double.IsFinite(Slope) && double.IsFinite(Bend);

    /// <summary>The bend to divide by. One that noise could have made is not believed.</summary>
    public double SafeBend => Math.Max(Math.Abs(Bend), Math.Max(8 * search.Sigma, 1e-12 * Math.Abs(Slope)));

    /// <summary>Probes at t = ±1, or else at 1 and 2 on the side that is open. X + 2 · offset must be inside the bounds.</summary>
    public IEnumerable<Wait> Fit(double[] offset)
    {
        yield return search.Measure(1, offset);
        double ahead = search.Measured, behind = double.NaN;
        if (HasRoom(-1, offset))
        {
            yield return search.Measure(-1, offset);
            behind = search.Measured;
        }

        (Slope, Bend, SlopeError) = ((ahead - behind) / 2, ahead - search.Value + (behind - search.Value), 0.71 * search.Sigma);
        (int side, double near) = double.IsFinite(ahead) ? (1, ahead) : (-1, behind);
        if (!IsFinite && double.IsFinite(near) && (side > 0 || HasRoom(-2, offset)))
        {
            yield return search.Measure(2 * side, offset);
            Bend = search.Measured - near - (near - search.Value);
            (Slope, SlopeError) = (side * (near - search.Value - Bend / 2), 2.6 * search.Sigma);
        }
    }

    /// <summary>What the offset should be multiplied by next time, given its length as a share of the size of X.</summary>
    public double Rescaling(double share)
    {
        if (!IsFinite)
        {
            return 0.1;
        }

        // The bend should be clear of the noise, or of the rounding of the probes' values, yet small, as wide probes bias the slope.
        double wanted = search.IsNoisy ? 16 * search.Sigma : Math.Max(4000 * search.Sigma, 1e-7 * Math.Abs(Slope) + 1e-300);

        // Where f is straight a clear slope is enough. Under noise one bend is weak evidence, so it moves the width only part of the way.
        double factor = Math.Sqrt(wanted / Math.Max(Math.Abs(Bend), Math.Abs(Slope) * (search.IsNoisy ? 0.02 : 1e-7)));
        factor = !search.IsNoisy ? Math.Clamp(factor, 1e-3, 100) : factor < 0.3 ? Math.Max(factor, 0.01) : Math.Min(Math.Sqrt(factor), 2);

        // Probes go far from X only if nothing shows nearer.
        bool visible = Math.Abs(Slope) + Math.Abs(Bend) / 2 > 4 * search.Sigma;
        return Math.Min(factor, visible ? Math.Max(0.8, 0.5 / share) : 1e6 / share);
    }

    private bool HasRoom(double step, double[] offset)
    {
        for (int i = 0; search.Run.IsBounded && i < offset.Length; i++)
        {
            double moved = search.X[i] + step * offset[i];
            if (moved != search.Run.Bounds.Clamp(i, moved))
            {
                return false;
            }
        }

        return true;
    }
}
