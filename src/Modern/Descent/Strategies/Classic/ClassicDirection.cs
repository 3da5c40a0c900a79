using Descent.Numerics;

namespace Descent.Classic;

/// <summary>The directions in the old order of operations, with no guard against negative curvature. This base is steepest descent.</summary>
internal class ClassicDirection : Direction
{
    public static Direction Create(OldMethod method, int size) => method switch
    {
        OldMethod.Dfp or OldMethod.Bfgs => new Dense(size, isBfgs: method == OldMethod.Bfgs),
        OldMethod.FletcherReeves or OldMethod.PolakRibiere => new Conjugate(size, isPolakRibiere: method == OldMethod.PolakRibiere),
        _ => new ClassicDirection(),
    };

    public override void Restart(ReadOnlySpan<double> gradient, ReadOnlySpan<double> scale, Span<double> direction) =>
        Downhill(gradient, [], direction);

    public override void Update(LastStep lastStep, Span<double> direction) => Downhill(lastStep.To.ObjectiveGradient, [], direction);

    private sealed class Conjugate(int size, bool isPolakRibiere) : ClassicDirection
    {
        private readonly double[] y = new double[size];

        public override void Update(LastStep lastStep, Span<double> direction)
        {
            ReadOnlySpan<double> g = lastStep.Gradient;
            Vectors.Subtract(g, lastStep.PreviousGradient, y);
            double beta = InOrder.Dot(isPolakRibiere ? y : g, g) / InOrder.Dot(lastStep.PreviousGradient, lastStep.PreviousGradient);
            for (int i = 0; i < size; i++)
            {
                direction[i] = beta * direction[i] - g[i];
            }
        }
    }

    private sealed class Dense : ClassicDirection
    {
        private readonly bool isBfgs;
        private readonly double[][] h;
        private readonly double[] s, y, hy;

        public Dense(int size, bool isBfgs)
        {
            InverseHessian.RequireRoom(size);
            this.isBfgs = isBfgs;
            h = [.. Enumerable.Range(0, size).Select(_ => new double[size])];
            (s, y, hy) = (new double[size], new double[size], new double[size]);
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
                hy[i] = InOrder.Dot(h[i], y);
            }

            double sy = InOrder.Dot(s, y), yhy = InOrder.Dot(y, hy);
            double perSy = 1 / sy, perYhy = 1 / yhy, stretch = 1 + yhy / sy;
            for (int i = 0; i < h.Length; i++)
            {
                double[] row = h[i];
                for (int j = 0; j < row.Length; j++)
                {
                    row[j] += isBfgs
                        ? s[i] * s[j] * perSy * stretch - perSy * (hy[i] * s[j] + s[i] * hy[j])
                        : s[i] * s[j] * perSy - hy[i] * hy[j] * perYhy;
                }

                direction[i] = -InOrder.Dot(row, lastStep.To.ObjectiveGradient);
            }
        }
    }
}
