using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Descent.Numerics;
using static Descent.Numerics.Lanes;

namespace Descent.LineSearches;

/// <summary>
/// The direction of L-BFGS for few variables, where the two-loop recursion would spend its time waiting for one inner
/// product after another. In the compact form of R. Byrd, J. Nocedal and R. Schnabel, "Representations of quasi-Newton
/// matrices and their use in limited memory methods", Math. Programming 63, 1994, no pair waits for another:
/// H = (I - W Yᵀ) H₀ (I - Y Wᵀ) + W D Wᵀ, where D = diag(sᵢ·yᵢ), R is the upper triangle of SᵀY, and W = S R⁻ᵀ.
/// W is kept instead of S. A new pair adds the column w = s / s·y, and takes (wᵢ·y) w from each older column.
/// </summary>
internal sealed class DoublePrecisionLbfgs : Direction
{
    private readonly Pair[] pairs;

    // Each vector is whole lanes long and ends in zeros.
    private readonly ArraySegment<double> gradient;
    private readonly ArraySegment<double> scratch;

    private int count;
    private int newest;

    public DoublePrecisionLbfgs(int size, int memory, Workspace workspace)
    {
        gradient = workspace.BorrowPadded(size);
        scratch = workspace.BorrowPadded(size);
        pairs = new Pair[memory];
        foreach (ref Pair pair in pairs.AsSpan())
        {
            pair.W = workspace.BorrowPadded(size);
            pair.Y = workspace.BorrowPadded(size);
        }
    }

    public override bool HasNaturalLength => count > 0;

    public override void Restart(ReadOnlySpan<double> gradient, ReadOnlySpan<double> scale, Span<double> direction)
    {
        // An overflow may have turned the zeros at the ends into 0 · ∞.
        this.gradient.AsSpan(direction.Length).Clear();
        foreach (Pair pair in pairs.AsSpan(0, count))
        {
            pair.W.AsSpan(direction.Length).Clear();
        }

        count = 0;
        Downhill(gradient, scale, direction);
    }

    public override void Update(LastStep lastStep, Span<double> direction)
    {
        newest = count == 0 || newest + 1 == pairs.Length ? 0 : newest + 1;
        count = Math.Min(count + 1, pairs.Length);
        bool isConvex = AreWide
            ? TryUpdate<WideLanes<double>>(lastStep, direction)
            : TryUpdate<NarrowLanes<double>>(lastStep, direction);
        if (!isConvex)
        {
            // The older pairs no longer describe this place either.
            Restart(lastStep.Gradient, lastStep.Scale, direction);
        }
    }

    /// <summary>Brings the older columns of W up to date, and writes α = Wᵀg, and q = g - Y α over g.</summary>
    [MethodImpl(Hot)]
    private static void Project<TLanes>(Span<Pair> kept, int newest, Span<double> g)
        where TLanes : struct, ILanes<TLanes, double>
    {
        ReadOnlySpan<double> newW = kept[newest].W.View();
        ReadOnlySpan<double> newY = kept[newest].Y.View();
        foreach (ref Pair pair in kept)
        {
            ReadOnlySpan<double> w = pair.W.View();
            TLanes timesY = 0;
            TLanes timesG = 0;
            for (int i = 0; i < g.Length; i += Width)
            {
                TLanes wi = TLanes.Load(w, i);
                timesY += wi * TLanes.Load(newY, i);
                timesG += wi * TLanes.Load(g, i);
            }

            pair.Overlap = Sum(timesY);
            pair.Alpha = Sum(timesG);
        }

        kept[newest].Overlap = 0;
        double newAlpha = kept[newest].Alpha;
        foreach (ref Pair pair in kept)
        {
            Span<double> w = pair.W.View();
            ReadOnlySpan<double> y = pair.Y.View();
            pair.Alpha -= pair.Overlap * newAlpha;
            TLanes overlap = pair.Overlap;
            TLanes alpha = pair.Alpha;
            for (int i = 0; i < g.Length; i += Width)
            {
                (TLanes.Load(w, i) - overlap * TLanes.Load(newW, i)).Store(w, i);
                (TLanes.Load(g, i) - alpha * TLanes.Load(y, i)).Store(g, i);
            }
        }
    }

    /// <summary>Replaces r with r - W (D α + Yᵀ r).</summary>
    [MethodImpl(Hot)]
    private static void Correct<TLanes>(Span<Pair> kept, Span<double> r)
        where TLanes : struct, ILanes<TLanes, double>
    {
        foreach (ref Pair pair in kept)
        {
            pair.Beta = pair.Curvature * pair.Alpha + Vectors.PaddedDot<TLanes>(r, pair.Y.View());
        }

        foreach (ref Pair pair in kept)
        {
            ReadOnlySpan<double> w = pair.W.View();
            TLanes beta = pair.Beta;
            for (int i = 0; i < r.Length; i += Width)
            {
                (TLanes.Load(r, i) - beta * TLanes.Load(w, i)).Store(r, i);
            }
        }
    }

    [MethodImpl(Hot)]
    private bool TryUpdate<TLanes>(in LastStep lastStep, Span<double> direction)
        where TLanes : struct, ILanes<TLanes, double>
    {
        Span<Pair> kept = pairs.AsSpan(0, count);
        Span<double> w = kept[newest].W.View();
        Span<double> y = kept[newest].Y.View();
        Span<double> q = gradient.View();
        lastStep.Write<TLanes>(w, y, q);
        double curvature = Vectors.PaddedDot<TLanes>(w, y);
        if (!(curvature > 0))
        {
            return false;
        }

        kept[newest].Curvature = curvature;
        Vectors.Scale(1 / curvature, w, w);
        double gamma = Gamma(lastStep.Scale, y, curvature);
        Project<TLanes>(kept, newest, q);

        // r = -H₀ q
        Vectors.Scale(-gamma, q, q);
        if (!lastStep.Scale.IsEmpty)
        {
            TensorPrimitives.Multiply(q[..direction.Length], lastStep.Scale, q);
        }

        Correct<TLanes>(kept, q);
        q[..direction.Length].CopyTo(direction);
        return true;
    }

    /// <summary>H₀ is γ times the scale, or I, such that yᵀH₀y = s·y.</summary>
    private double Gamma(ReadOnlySpan<double> scale, ReadOnlySpan<double> y, double curvature)
    {
        if (scale.IsEmpty)
        {
            double length = Vectors.Norm(y);
            return curvature / length / length;
        }

        TensorPrimitives.Multiply(y[..scale.Length], scale, scratch);
        return curvature / Vectors.Dot(y, scratch);
    }

    /// <summary>A column of W and of Y, with its entry of D and its multipliers in the latest update.</summary>
    private struct Pair
    {
        public ArraySegment<double> W;
        public ArraySegment<double> Y;
        public double Curvature;
        public double Overlap;
        public double Alpha;
        public double Beta;
    }
}
