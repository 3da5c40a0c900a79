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

    private Pair empty;
    private int count;
    private int newest;

    public DoublePrecisionLbfgs(int size, int memory, Workspace workspace)
    {
        gradient = workspace.BorrowPadded(size);
        scratch = workspace.BorrowPadded(size);
        empty.W = workspace.BorrowPadded(size);
        empty.Y = empty.W;
        empty.W.AsSpan().Clear();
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
        empty.W.AsSpan().Clear();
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

    /// <summary>The pair after this one, or a pair of zeros after the last.</summary>
    [MethodImpl(Inline)]
    private ref Pair Partner(Span<Pair> kept, int k) => ref k + 1 < kept.Length ? ref kept[k + 1] : ref empty;

    [MethodImpl(Inline)]
    private static (double WithA, double WithB) TwoProducts<TLanes>(
        ReadOnlySpan<double> shared,
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b)
        where TLanes : struct, ILanes<TLanes, double>
    {
        TLanes withA = 0;
        TLanes withB = 0;
        for (int i = 0; i < shared.Length; i += Width)
        {
            TLanes factors = TLanes.Load(shared, i);
            withA += factors * TLanes.Load(a, i);
            withB += factors * TLanes.Load(b, i);
        }

        return (Sum(withA), Sum(withB));
    }

    /// <summary>Finds α = Wᵀg for the W that the new pair will give, and replaces g with q = g - Y α.</summary>
    [MethodImpl(Hot)]
    private void Project<TLanes>(Span<Pair> kept, Span<double> g)
        where TLanes : struct, ILanes<TLanes, double>
    {
        ReadOnlySpan<double> newY = kept[newest].Y.View();
        foreach (ref Pair pair in kept)
        {
            (double overlap, double alpha) = TwoProducts<TLanes>(pair.W.View(), newY, g);
            pair.Overlap = overlap;
            pair.Alpha = alpha;
        }

        kept[newest].Overlap = 0;
        double newAlpha = kept[newest].Alpha;
        foreach (ref Pair pair in kept)
        {
            pair.Alpha -= pair.Overlap * newAlpha;
        }

        // Loads are what limits the speed, and taking two pairs at a time halves those of g.
        for (int k = 0; k < kept.Length; k += 2)
        {
            ref Pair partner = ref Partner(kept, k);
            ReadOnlySpan<double> y = kept[k].Y.View();
            ReadOnlySpan<double> partnerY = partner.Y.View();
            TLanes alpha = kept[k].Alpha;
            TLanes partnerAlpha = partner.Alpha;
            for (int i = 0; i < g.Length; i += Width)
            {
                (TLanes.Load(g, i) - alpha * TLanes.Load(y, i) - partnerAlpha * TLanes.Load(partnerY, i)).Store(g, i);
            }
        }
    }

    /// <summary>Brings the older columns of W up to date, and replaces r with r - W (D α + Yᵀ r).</summary>
    [MethodImpl(Hot)]
    private void Correct<TLanes>(Span<Pair> kept, Span<double> r)
        where TLanes : struct, ILanes<TLanes, double>
    {
        for (int k = 0; k < kept.Length; k += 2)
        {
            ref Pair pair = ref kept[k];
            ref Pair partner = ref Partner(kept, k);
            (double yr, double partnerYr) = TwoProducts<TLanes>(r, pair.Y.View(), partner.Y.View());
            pair.Beta = pair.Curvature * pair.Alpha + yr;
            partner.Beta = partner.Curvature * partner.Alpha + partnerYr;
        }

        ReadOnlySpan<double> newW = kept[newest].W.View();
        for (int k = 0; k < kept.Length; k += 2)
        {
            ref Pair partner = ref Partner(kept, k);
            Span<double> first = kept[k].W.View();
            Span<double> second = partner.W.View();
            TLanes firstOverlap = kept[k].Overlap;
            TLanes secondOverlap = partner.Overlap;
            TLanes firstBeta = kept[k].Beta;
            TLanes secondBeta = partner.Beta;
            for (int i = 0; i < r.Length; i += Width)
            {
                TLanes added = TLanes.Load(newW, i);
                TLanes w = TLanes.Load(first, i) - firstOverlap * added;
                w.Store(first, i);
                TLanes rest = TLanes.Load(r, i) - firstBeta * w;
                w = TLanes.Load(second, i) - secondOverlap * added;
                w.Store(second, i);
                (rest - secondBeta * w).Store(r, i);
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
        Project<TLanes>(kept, q);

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
