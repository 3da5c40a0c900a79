using Descent.Numerics;

namespace Descent;

/// <summary>d = -H g, where H estimates the inverse Hessian from the steps s and the changes y of the gradient.</summary>
internal abstract class QuasiNewtonDirection(int size, Workspace workspace) : Direction
{
    private readonly InverseHessian h = new(size, workspace);
    private readonly ArraySegment<double> s = Vectors.Allocate(size), y = Vectors.Allocate(size), hy = Vectors.Allocate(size);
    private int updates;

    public override bool HasNaturalLength => updates > 0;

    public override void Restart(ReadOnlySpan<double> gradient, ReadOnlySpan<double> scale, Span<double> direction)
    {
        updates = 0;
        h.Reset(1, scale);
        Downhill(gradient, scale, direction);
    }

    public override void Update(LastStep lastStep, Span<double> direction)
    {
        Vectors.Subtract(lastStep.X, lastStep.PreviousX, s);
        Vectors.Subtract(lastStep.Gradient, lastStep.PreviousGradient, y);
        double sy = Vectors.Dot(s, y);
        if (updates == 0 && sy > 0 && lastStep.Scale.IsEmpty)
        {
            // Shanno and Phua: the first step tells the size of H better than the identity does.
            h.Reset(sy / Vectors.Dot(y, y), []);
        }

        h.Multiply(y, lastStep.Gradient, hy, direction);
        double yhy = Vectors.Dot(y, hy);

        // Without positive curvature along the step, an update would cost H its definiteness.
        if (sy > 0 && yhy > 0)
        {
            h.Update(s, hy, Weights(sy, yhy), lastStep.Gradient, direction);
            updates++;
        }

        Vectors.Scale(-1, direction, direction);
    }

    /// <summary>The weights of s sᵀ, of s (Hy)ᵀ + Hy sᵀ and of Hy (Hy)ᵀ in the update.</summary>
    protected abstract (double, double, double) Weights(double sy, double yhy);
}
