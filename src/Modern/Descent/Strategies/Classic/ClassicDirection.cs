using Descent.Numerics;
using static Descent.Classic.ClassicArithmetic;

namespace Descent.Classic;

/// <summary>
/// The search directions in the old order of operations, with no guard against negative curvature. They follow
/// search_direction_function in the thesis's listing; the formulas are those of R. Fletcher, "Practical Methods of
/// Optimization", chapters 3 and 4. This base is steepest descent.
/// </summary>
internal class ClassicDirection : Direction
{
    public static Direction Create(OldMethod method, int size) => method switch
    {
        OldMethod.Dfp => new QuasiNewton(size, isBfgs: false),
        OldMethod.Bfgs => new QuasiNewton(size, isBfgs: true),
        OldMethod.FletcherReeves => new Conjugate(size, isPolakRibiere: false),
        OldMethod.PolakRibiere => new Conjugate(size, isPolakRibiere: true),
        _ => new ClassicDirection(),
    };

    public override void Restart(ReadOnlySpan<double> gradient, ReadOnlySpan<double> scale, Span<double> direction) =>
        Downhill(gradient, [], direction);

    public override void Update(LastStep lastStep, Span<double> direction) =>
        Downhill(lastStep.To.ObjectiveGradient, [], direction);

    private sealed class Conjugate(int size, bool isPolakRibiere) : ClassicDirection
    {
        private readonly double[] y = new double[size];

        public override void Update(LastStep lastStep, Span<double> direction)
        {
            ReadOnlySpan<double> g = lastStep.Gradient;
            ReadOnlySpan<double> previous = lastStep.PreviousGradient;
            Vectors.Subtract(g, previous, y);

            // β = g·g / g₀·g₀ for Fletcher-Reeves, and (g - g₀)·g / g₀·g₀ for Polak-Ribière.
            double beta = Dot(isPolakRibiere ? y : g, g) / Dot(previous, previous);
            for (int i = 0; i < size; i++)
            {
                direction[i] = beta * direction[i] - g[i];
            }
        }
    }

    /// <summary>Keeps the inverse Hessian H. The step is s, and the change in the gradient is y.</summary>
    private sealed class QuasiNewton : ClassicDirection
    {
        private readonly bool isBfgs;
        private readonly double[][] h;
        private readonly double[] s;
        private readonly double[] y;
        private readonly double[] hy;

        public QuasiNewton(int size, bool isBfgs)
        {
            InverseHessian.RequireRoom(size);
            this.isBfgs = isBfgs;
            h = [.. Enumerable.Range(0, size).Select(_ => new double[size])];
            s = new double[size];
            y = new double[size];
            hy = new double[size];
        }

        public override void Restart(ReadOnlySpan<double> gradient, ReadOnlySpan<double> scale, Span<double> direction)
        {
            for (int i = 0; i < h.Length; i++)
            {
                Array.Clear(h[i]);
                h[i][i] = 1;
            }

            base.Restart(gradient, scale, direction);
        }

        public override void Update(LastStep lastStep, Span<double> direction)
        {
            Vectors.Subtract(lastStep.X, lastStep.PreviousX, s);
            Vectors.Subtract(lastStep.Gradient, lastStep.PreviousGradient, y);
            for (int i = 0; i < h.Length; i++)
            {
                hy[i] = Dot(h[i], y);
            }

            // DFP:  H += s sᵀ / sᵀy - Hy (Hy)ᵀ / yᵀHy
            // BFGS: H += (1 + yᵀHy / sᵀy) s sᵀ / sᵀy - (Hy sᵀ + s (Hy)ᵀ) / sᵀy
            double sy = Dot(s, y);
            double yhy = Dot(y, hy);
            double overSy = 1 / sy;
            double overYhy = 1 / yhy;
            double bfgsFactor = 1 + yhy / sy;
            for (int i = 0; i < h.Length; i++)
            {
                double[] row = h[i];
                for (int j = 0; j < row.Length; j++)
                {
                    row[j] += isBfgs
                        ? s[i] * s[j] * overSy * bfgsFactor - overSy * (hy[i] * s[j] + s[i] * hy[j])
                        : s[i] * s[j] * overSy - hy[i] * hy[j] * overYhy;
                }

                direction[i] = -Dot(row, lastStep.To.ObjectiveGradient);
            }
        }
    }
}
