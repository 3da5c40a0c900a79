using Descent.Numerics;

namespace Descent.Stochastic;

/// <summary>Differences one variable at a time. They give the gradient that convergence is judged on, and each variable's scale.</summary>
internal sealed class Survey(Search search)
{
    private const int FirstAttempts = 8;

    private readonly Parabola parabola = new(search);
    private readonly double[] offset = new double[search.X.Length], errors = new double[search.X.Length], farthest = new double[search.X.Length];
    private readonly double[] curvatures = new double[search.X.Length];
    private readonly Bounds bounds = search.Run.Bounds;
    private bool calibrated;

    public double[] Gradient { get; } = new double[search.X.Length];

    /// <summary>The distance along each variable over which curvature changes f by about 1; all 1 until measured.</summary>
    public double[] Scales { get; } = [.. search.X.Select(_ => 1.0)];

    /// <summary>How far to probe each variable. First read once the noise is known.</summary>
    public double[] Widths => field ??= [.. search.X.Select(x => (search.IsNoisy ? 0.05 : 1e-5) * Math.Max(1, Math.Abs(x)))];

    /// <summary>Takes central differences, and ends the run if they show that it has converged.</summary>
    public IEnumerable<Wait> Central()
    {
        for (int i = 0; i < offset.Length; i++)
        {
            (Gradient[i], errors[i]) = (0, 0);
            for (int attempt = 0; attempt < (calibrated ? 2 : FirstAttempts) && Aim(i) is var step && step != 0; attempt++)
            {
                yield return new(parabola.Fit(offset));
                Absorb(i, step);
                double change = Width(i) / Math.Abs(step);
                if (change > (calibrated ? 0.02 : 0.2) && change < (calibrated ? 50 : 1.9) && parabola.IsFinite)
                {
                    break;
                }
            }

            offset[i] = 0;
        }

        calibrated = true;
        bounds.ProjectGradient(search.X, Gradient);
        search.Judge(Vectors.Norm(Gradient), 3 * Vectors.Norm(errors));
    }

    /// <summary>Takes forward differences, less the bias that the last central ones predict.</summary>
    public IEnumerable<Wait> Forward()
    {
        for (int i = 0; i < offset.Length; i++)
        {
            if (Aim(i) is var step && step != 0)
            {
                yield return search.Measure(1, offset);
                double slope = (search.Measured - search.Value) / step - curvatures[i] * step / 2;
                (Gradient[i], offset[i]) = (double.IsFinite(slope) ? slope : 0, 0);
            }
        }

        bounds.ProjectGradient(search.X, Gradient);
    }

    /// <summary>Writes the Newton step that each variable would take alone.</summary>
    public void Downhill(double[] direction)
    {
        for (int i = 0; i < direction.Length; i++)
        {
            direction[i] = -Gradient[i] * Scales[i] * Scales[i];
        }
    }

    // The floor keeps a probe clear of the rounding of x, and of cancellation in f near a minimum of 0.
    private double Width(int i) =>
        Math.Min(Math.Max(Widths[i], Math.Max(1e-7 * Math.Abs(search.X[i]), 1e-9 * farthest[i] + 1e-150)), (bounds.Upper(i) - bounds.Lower(i)) / 4);

    private double Aim(int i)
    {
        double x = search.X[i];
        farthest[i] = Math.Max(farthest[i], Math.Abs(x));
        double width = Widths[i] = Width(i);
        return offset[i] = (x + 2 * width <= bounds.Upper(i) ? x + width : x - width) - x;
    }

    private void Absorb(int i, double step)
    {
        double width = Math.Abs(step);
        Widths[i] = width * parabola.Rescaling(width / Math.Max(1, Math.Abs(search.X[i])));
        if (!parabola.IsFinite)
        {
            (Gradient[i], errors[i]) = (0, double.PositiveInfinity);
            return;
        }

        // A variable that is clearly pressed against its bound has no projected gradient, whatever the error.
        bool pressed = bounds.Blocks(i, search.X[i], -parabola.Slope / step) && Math.Abs(parabola.Slope) > 3 * parabola.SlopeError;
        (Gradient[i], errors[i]) = (parabola.Slope / step, pressed ? 0 : parabola.SlopeError / width);
        curvatures[i] = parabola.Bend / width / width;

        // A variable that f ignores is left where it is.
        Scales[i] = parabola.Slope != 0 || parabola.Bend != 0 ? width / Math.Sqrt(parabola.SafeBend) : 0;
    }
}
