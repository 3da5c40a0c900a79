using Descent.Engine;

namespace Descent.Methods.SmallProblems;

/// <summary>The Hessian, from central differences of the gradient.</summary>
internal sealed class NewtonCurvature(Run run) : Curvature(run)
{
    private const double RelativeStep = 1e-6;

    public override void Estimate(ReadOnlySpan<double> x, ReadOnlySpan<double> magnitudes, Span<double> matrix)
    {
        int n = x.Length;
        for (int i = 0; i < n; i++)
        {
            Span<double> row = matrix.Slice(i * n, n);
            double above = ProbeAt(x, i, RelativeStep * magnitudes[i]);
            Probe.Gradient.AsSpan().CopyTo(row);
            double below = ProbeAt(x, i, -RelativeStep * magnitudes[i]);
            for (int j = 0; j < n; j++)
            {
                row[j] = FiniteOrZero((row[j] - Probe.Gradient[j]) / (above - below));
            }
        }

        // Each mixed derivative was measured twice.
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < i; j++)
            {
                matrix[i * n + j] = matrix[j * n + i] = matrix[i * n + j] / 2 + matrix[j * n + i] / 2;
            }
        }
    }
}
