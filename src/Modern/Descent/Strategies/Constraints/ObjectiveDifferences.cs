using Descent.Numerics;

namespace Descent.Strategies.Constraints;

/// <summary>
/// Differences of f for the cases in which the engine's do badly: f is noisy; it is undefined beyond a constraint, so
/// that only one side can be probed there; or all the variables have shrunk far below the engine's shortest step.
/// </summary>
internal sealed class ObjectiveDifferences(ConstrainedProblem problem)
{
    // The share of its start below which a variable's scale is too small for the engine.
    private const double ShrunkShare = 1e-6;

    /// <summary>Whether f has been undefined at some point of this run.</summary>
    public bool HasEdge { get; set; }

    /// <summary>The gradient; null if the engine's differences are to be preferred, or these have failed.</summary>
    public double[]? Gradient(Iterate point)
    {
        double[] x = point.X;
        double[] scales = problem.Scales.At(x);
        bool hasShrunk = Componentwise.LargestRatio(scales, problem.Scales.First) < ShrunkShare;
        if (problem.Run.Capabilities.HasGradient || !(problem.Noise.Level > 0 || HasEdge || hasShrunk))
        {
            return null;
        }

        // The cube root of the noise balances it against truncation.
        double share = Math.Cbrt(Math.Max(problem.Noise.Share, Rounding.Epsilon));
        Stencil[] stencils = [.. scales.Select((scale, j) => Stencil.Within(problem.Bounds, j, x[j], share * scale))];
        double[] values = new double[2 * x.Length];
        problem.Run.Evaluator.Values(WriteProbe, values);
        double[] gradient = [.. values.Chunk(2).Select((pair, j) => Slope(point, j, stencils[j], pair[0], pair[1]))];
        return Componentwise.IsFinite(gradient) ? gradient : null;

        void WriteProbe(int index, Span<double> probe)
        {
            Stencil stencil = stencils[index / 2];
            Moved(x, index / 2, index % 2 == 0 ? stencil.First : stencil.Second).CopyTo(probe);
        }
    }

    // If just one probe is outside the domain, a third one is taken halfway to the other.
    private double Slope(Iterate point, int variable, Stencil stencil, double first, double second)
    {
        if (double.IsFinite(first) != double.IsFinite(second))
        {
            double defined = double.IsFinite(first) ? stencil.First : stencil.Second;
            stencil = new Stencil(defined / 2, defined);
            second = double.IsFinite(first) ? first : second;
            first = problem.Run.Value(Moved(point.X, variable, stencil.First));
        }

        return stencil.Slope(first - point.Value, second - point.Value);
    }

    private double[] Moved(double[] x, int variable, double offset)
    {
        double[] moved = [.. x];
        moved[variable] = problem.Bounds.Clamp(variable, x[variable] + offset);
        return moved;
    }
}
