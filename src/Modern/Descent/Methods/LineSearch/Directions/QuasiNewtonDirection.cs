using Descent.Numerics;

namespace Descent.LineSearches;

/// <summary>
/// d = -H g, where H estimates the inverse Hessian from the steps s and the changes y of the gradient. See Nocedal and
/// Wright, "Numerical Optimization", section 6.1.
/// </summary>
internal abstract class QuasiNewtonDirection(int size, Workspace workspace) : Direction
{
    private readonly InverseHessian h = new(size, workspace);
    private readonly ArraySegment<double> s = Vectors.Allocate(size);
    private readonly ArraySegment<double> y = Vectors.Allocate(size);
    private readonly ArraySegment<double> hy = Vectors.Allocate(size);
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
        h.Multiply(y, lastStep.Gradient, hy, direction);
        double yhy = Vectors.Dot(y, hy);

        // Without positive curvature along the step, an update would cost H its definiteness.
        if (sy > 0 && yhy > 0)
        {
            // Shanno and Phua (1978): the first step tells the size of H better than the identity does.
            double factor = updates == 0 && lastStep.Scale.IsEmpty ? sy / yhy : Sizing(sy / yhy);
            if (factor != 1)
            {
                h.Scale(factor);
                Vectors.Scale(factor, hy, hy);
                Vectors.Scale(factor, direction, direction);
            }

            h.Update(s, hy, Weights(sy, factor * yhy), lastStep.Gradient, direction);
            updates++;
        }

        Vectors.Scale(-1, direction, direction);
    }

    /// <summary>The weights of s sᵀ, of s (Hy)ᵀ + Hy sᵀ and of Hy (Hy)ᵀ in the update.</summary>
    protected abstract RankTwoWeights Weights(double sy, double yhy);

    /// <summary>What H is multiplied by before a later update, given sᵀy / yᵀHy.</summary>
    protected virtual double Sizing(double ratio) => 1;
}
