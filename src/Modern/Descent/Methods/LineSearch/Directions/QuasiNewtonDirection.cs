using System.Runtime.CompilerServices;
using Descent.Numerics;

namespace Descent.LineSearches;

/// <summary>
/// d = -H g, where H estimates the inverse Hessian from the steps s and the changes y of the gradient. See Nocedal and
/// Wright, "Numerical Optimization", section 6.1.
/// </summary>
internal abstract class QuasiNewtonDirection(int size, Workspace workspace) : Direction
{
    private readonly InverseHessian h = new(size, workspace);
    private readonly ArraySegment<double> step = workspace.BorrowPadded(size);
    private readonly ArraySegment<double> change = workspace.BorrowPadded(size);
    private readonly ArraySegment<double> gradient = workspace.BorrowPadded(size);
    private readonly ArraySegment<double> timesChange = workspace.BorrowPadded(size);
    private readonly ArraySegment<double> timesGradient = workspace.BorrowPadded(size);
    private int updates;

    public override bool HasNaturalLength => updates > 0;

    public override void Restart(ReadOnlySpan<double> gradient, ReadOnlySpan<double> scale, Span<double> direction)
    {
        updates = 0;
        h.Reset(scale);
        Downhill(gradient, scale, direction);
    }

    public override void Update(LastStep lastStep, Span<double> direction)
    {
        if (Lanes.AreWide)
        {
            Update<WideLanes<double>>(lastStep, direction);
        }
        else
        {
            Update<NarrowLanes<double>>(lastStep, direction);
        }
    }

    /// <summary>The weights of s sᵀ, of s (Hy)ᵀ + Hy sᵀ and of Hy (Hy)ᵀ in the update.</summary>
    protected abstract RankTwoWeights Weights(double sy, double yhy);

    /// <summary>What H is multiplied by before a later update, given sᵀy / yᵀHy.</summary>
    protected virtual double Sizing(double ratio) => 1;

    [MethodImpl(Lanes.Hot)]
    private void Update<TLanes>(in LastStep lastStep, Span<double> direction)
        where TLanes : struct, ILanes<TLanes, double>
    {
        Span<double> s = step.View();
        Span<double> y = change.View();
        Span<double> g = gradient.View();
        Span<double> hy = timesChange.View();
        Span<double> hg = timesGradient.View();
        lastStep.Write<TLanes>(s, y, g);
        h.Multiply<TLanes>(y, g, hy, hg);
        double sy = Vectors.PaddedDot<TLanes>(s, y);
        double yhy = Vectors.PaddedDot<TLanes>(y, hy);

        // Without positive curvature along the step, an update would cost H its definiteness.
        if (sy > 0 && yhy > 0)
        {
            // Shanno and Phua (1978): the first step tells the size of H better than the identity does.
            double factor = updates == 0 && lastStep.Scale.IsEmpty ? sy / yhy : Sizing(sy / yhy);
            h.Update<TLanes>(factor, Weights(sy, factor * yhy), s, hy, g, hg);
            updates++;
        }

        Vectors.Scale(-1, hg[..direction.Length], direction);
    }
}
