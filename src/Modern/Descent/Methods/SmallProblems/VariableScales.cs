using Descent.Numerics;

namespace Descent.Methods.SmallProblems;

/// <summary>How a trust region measures a step in each variable.</summary>
internal enum Metric
{
    /// <summary>Against the variable's present size, so that none changes sign or explodes in one step.</summary>
    Relative,

    /// <summary>By the greatest effect on f that it has had (Marquardt's scaling).</summary>
    Effect,

    /// <summary>In the units that it is given in.</summary>
    Plain,
}

/// <summary>What counts as a large change in each variable, judged from the start, the point and the curvature.</summary>
internal sealed class VariableScales(double[] start)
{
    // A variable counts as no smaller than this share of its typical size, which lets it pass through zero.
    private const double SmallestShare = 1e-2;

    private readonly double[] magnitudes = new double[start.Length], scales = new double[start.Length];
    private readonly double[] effects = new double[start.Length], greatestEffects = new double[start.Length];
    private double influence;

    /// <summary>The sizes of the variables, never zero.</summary>
    public ReadOnlySpan<double> Magnitudes => magnitudes;

    /// <summary>The unit of a step in each variable.</summary>
    public ReadOnlySpan<double> Scales => scales;

    /// <summary>How much rounding the variables disturbs √f, and so the residuals of a fit.</summary>
    public double ResidualNoise => Rounding.UsualNoise * influence;

    public void Forget()
    {
        effects.AsSpan().Clear();
        greatestEffects.AsSpan().Clear();
        influence = 0;
    }

    /// <summary>Sets the magnitudes at a point, where f is about <paramref name="height"/> above its minimum.</summary>
    public void MoveTo(ReadOnlySpan<double> x, double height)
    {
        influence = Math.Sqrt(height);
        for (int i = 0; i < x.Length; i++)
        {
            influence = Math.Max(influence, Math.Abs(x[i]) * effects[i]);
        }

        for (int i = 0; i < x.Length; i++)
        {
            magnitudes[i] = Math.Max(Math.Abs(x[i]), SmallestShare * Typical(i));
        }
    }

    /// <summary>Sets the magnitudes and scales from the curvature at a point.</summary>
    public void Learn(ReadOnlySpan<double> x, double height, ReadOnlySpan<double> matrix, Metric metric)
    {
        for (int i = 0; i < x.Length; i++)
        {
            effects[i] = Math.Sqrt(Math.Abs(matrix[i * x.Length + i]));
            greatestEffects[i] = Math.Max(greatestEffects[i], effects[i]);
        }

        MoveTo(x, height);
        double largest = 0;
        for (int i = 0; i < x.Length; i++)
        {
            largest = Math.Max(largest, greatestEffects[i] * Math.Max(magnitudes[i], StartSize(i)));
        }

        for (int i = 0; i < x.Length; i++)
        {
            scales[i] = metric switch
            {
                Metric.Plain => 1,
                Metric.Effect when greatestEffects[i] > 0 => largest / greatestEffects[i],
                _ => StartTellsSize(i) ? magnitudes[i] : Math.Max(magnitudes[i], Typical(i)),
            };
        }
    }

    private bool StartTellsSize(int i) => Math.Abs(start[i]) > 1e-30;

    private double StartSize(int i) => StartTellsSize(i) ? Math.Abs(start[i]) : 1;

    // The start, unless a smaller change already matters as much as doubling the most influential variable.
    private double Typical(int i) => influence / effects[i] is > 0 and var width ? Math.Min(width, StartSize(i)) : StartSize(i);
}
