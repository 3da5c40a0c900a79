using Descent;
using Descent.Numerics;

namespace Benchmarks.WithoutGradient;

/// <summary>Moré and Wild's four ways to make an objective of residuals r.</summary>
internal enum Form
{
    /// <summary>Σ r²</summary>
    Smooth,

    /// <summary>Σ |r|</summary>
    Kinked,

    /// <summary>(1 + ε φ(x)) Σ r², where φ oscillates quickly between -1 and 1.</summary>
    Rippled,

    /// <summary>Σ (r (1 + ε u))², with each u drawn afresh and uniformly from -1 to 1.</summary>
    Noisy,
}

internal sealed record MoreWildProblem(string Name, Func<double[], double[]> Residuals, double[] Start)
{
    public int Size => Start.Length;

    /// <summary>Whether the kinked form is taken at max(x, 0), without which it would have no minimum.</summary>
    public bool IsClippedWhenKinked { get; init; }

    /// <summary>The value without ripples or noise.</summary>
    public double TrueValue(Form form, double[] x)
    {
        if (form != Form.Kinked)
        {
            return Residuals(x).Sum(residual => residual * residual);
        }

        return Residuals(IsClippedWhenKinked ? [.. x.Select(value => Math.Max(value, 0))] : x).Sum(Math.Abs);
    }

    /// <summary>What a method sees, with ripples or noise of relative size ε.</summary>
    public ValueFunction Measured(Form form, double epsilon, int seed)
    {
        var random = new SeededRandom(seed, stream: 1);
        return form switch
        {
            Form.Rippled => x => (1 + epsilon * Ripple(x.ToArray())) * TrueValue(form, x.ToArray()),
            Form.Noisy => x => Residuals(x.ToArray()).Select(Disturb).Sum(residual => residual * residual),
            _ => x => TrueValue(form, x.ToArray()),
        };

        double Disturb(double residual) => residual * (1 + epsilon * (2 * random.NextDouble() - 1));
    }

    private static double Ripple(double[] x)
    {
        double fast = Math.Sin(100 * x.Sum(Math.Abs)) * Math.Cos(100 * x.Max(Math.Abs));
        double wave = 0.9 * fast + 0.1 * Math.Cos(Vectors.Norm(x));
        return wave * (4 * wave * wave - 3);
    }
}
