using Descent.Numerics;

namespace Descent.Methods.SmallProblems;

/// <summary>m(p) = g·p + p·Hp / 2 in scaled variables, and its minimum within a radius (Moré and Sorensen).</summary>
internal sealed class QuadraticModel(int n)
{
    private const int MostShifts = 60;

    // Negative curvature below this share of the largest could be the error of the differences.
    private const double CurvatureNoise = 1e-6;

    private readonly double[] h = new double[n * n], g = new double[n], scratch = new double[n];
    private readonly Cholesky cholesky = new(n);
    private double unit, bound;

    /// <summary>Sets the model for p = step / scale. A variable whose scale is 0 is held still.</summary>
    public void Set(ReadOnlySpan<double> matrix, ReadOnlySpan<double> gradient, ReadOnlySpan<double> scale)
    {
        unit = 1e-300;
        for (int i = 0; i < n; i++)
        {
            g[i] = gradient[i] * scale[i];
            double rowSum = Math.Abs(g[i]);
            for (int j = 0; j < n; j++)
            {
                h[i * n + j] = matrix[i * n + j] * scale[i] * scale[j];
                rowSum += Math.Abs(h[i * n + j]);
            }

            unit = Math.Max(unit, rowSum);
        }

        // In this unit no eigenvalue exceeds 1 in size, and nothing overflows.
        Vectors.Scale(1 / unit, h, h);
        Vectors.Scale(1 / unit, g, g);
        bound = 0;
        for (int i = 0; i < n; i++)
        {
            bound = Math.Max(bound, Math.Abs(h[i * n + i]));
            h[i * n + i] = scale[i] == 0 ? 1 : h[i * n + i];
        }
    }

    /// <summary>-m(p)</summary>
    public double Decrease(ReadOnlySpan<double> p)
    {
        double change = 0;
        for (int i = 0; i < n; i++)
        {
            change += p[i] * (g[i] + Vectors.Dot(h.AsSpan(i * n, n), p) / 2);
        }

        return -unit * change;
    }

    /// <summary>Writes the step to the model's minimum and returns <see cref="Cholesky.Independence"/>; 0 if there is no minimum.</summary>
    public double NewtonStep(Span<double> p) => TryStep(0, p) ? cholesky.Independence : 0;

    /// <summary>Solves (H + λI) p = -g for the least λ ≥ 0 that keeps p within about the radius.</summary>
    public void Minimize(double radius, Span<double> p)
    {
        double low = 0, high = 1 + Vectors.Norm(g) / radius, shift = 0;
        for (int trial = 0; trial < MostShifts && high - low > 1e-3 * high; trial++)
        {
            double length = TryStep(shift, p) ? Vectors.Norm(p) : double.NaN;
            if (length <= 1.1 * radius && (shift == 0 || length >= 0.9 * radius))
            {
                return;
            }

            (low, high) = length < radius ? (low, shift) : (shift, high);
            shift += double.IsFinite(length) ? Correction(p, length, radius) : double.NaN;
            shift = shift > low && shift < high ? shift : Math.Max(Math.Sqrt(low) * Math.Sqrt(high), 1e-3 * high);
        }

        if (TryStep(high, p) && low > CurvatureNoise * bound)
        {
            LeaveSaddle(radius, p);
        }
    }

    private bool TryStep(double shift, Span<double> p)
    {
        Vectors.Scale(-1, g, p);
        bool definite = cholesky.TryFactor(h, shift);
        if (definite)
        {
            cholesky.Solve(p);
        }

        return definite;
    }

    // Newton's method on 1 / |p(λ)| = 1 / radius, which is nearly linear.
    private double Correction(ReadOnlySpan<double> p, double length, double radius)
    {
        p.CopyTo(scratch);
        cholesky.SolveLower(scratch);
        double ratio = length / Vectors.Norm(scratch);
        return ratio * ratio * (length - radius) / radius;
    }

    // The gradient has no part along the most negative curvature, so inverse iteration must find that direction.
    private void LeaveSaddle(double radius, Span<double> p)
    {
        for (int i = 0; i < n; i++)
        {
            scratch[i] = Math.Sin(i + 1);
        }

        for (int pass = 0; pass < 4; pass++)
        {
            cholesky.Solve(scratch);
            Vectors.Scale(1 / Vectors.Norm(scratch), scratch, scratch);
        }

        double along = Vectors.Dot(p, scratch), room = Math.Max(0, radius * radius - Vectors.Dot(p, p));
        Vectors.AddScaled(p, Math.CopySign(Math.Sqrt(along * along + room), along) - along, scratch, p);
    }
}
