using System.Runtime.CompilerServices;
using static Descent.Numerics.Lanes;

namespace Descent.Numerics;

/// <summary>The weights of s sᵀ, of s tᵀ + t sᵀ and of t tᵀ in a symmetric update.</summary>
internal readonly record struct RankTwoWeights(double Ss, double St, double Tt);

/// <summary>
/// A dense symmetric matrix H. An update waits until the next product, so an iteration reads and writes H once. The
/// vectors of products and updates are whole lanes long, and end in zeros.
/// </summary>
internal sealed class InverseHessian
{
    private readonly int size;

    // The first eight columns row by row, then the next eight, so that a product needs no sum across lanes.
    private readonly ArraySegment<double> strips;

    // The waiting update is H = waitingFactor · H + a uᵀ + b vᵀ.
    private readonly ArraySegment<double> a;
    private readonly ArraySegment<double> u;
    private readonly ArraySegment<double> b;
    private readonly ArraySegment<double> v;
    private double waitingFactor;
    private bool isUpdateWaiting;

    // A reset waits too, as it may well be followed by another.
    private readonly ArraySegment<double> diagonal;
    private bool isResetWaiting;

    public InverseHessian(int size, Workspace workspace)
    {
        RequireRoom(size);
        this.size = size;
        strips = workspace.Borrow(size * Padded(size));
        a = workspace.BorrowPadded(size);
        u = workspace.BorrowPadded(size);
        b = workspace.BorrowPadded(size);
        v = workspace.BorrowPadded(size);
        diagonal = workspace.Borrow(size);
    }

    public static void RequireRoom(int size)
    {
        const string Advice = "Use L-BFGS (lbfgs), which needs a few vectors only.";
        double entries = size * ((double)size + Width);
        if (entries <= MemoryCheck.AlwaysFits)
        {
            return;
        }

        string what = FormattableString.Invariant($"A dense method with {size} variables");
        MemoryCheck.Require(entries, what, Advice);
        if (entries + Width > Array.MaxLength)
        {
            throw Refusal.Of($"{what} needs a larger matrix than an array can hold. {Advice}");
        }
    }

    /// <summary>H = diag(scale), or I if the scale is empty.</summary>
    public void Reset(ReadOnlySpan<double> scale)
    {
        if (scale.IsEmpty)
        {
            diagonal.AsSpan().Fill(1);
        }
        else
        {
            scale.CopyTo(diagonal);
        }

        isResetWaiting = true;
        isUpdateWaiting = false;
    }

    /// <summary>
    /// H = factor · H + ss · s sᵀ + st · (s tᵀ + t sᵀ) + tt · t tᵀ with t = factor · H y, just after a product. The
    /// product H g is brought up to date.
    /// </summary>
    [MethodImpl(Inline)]
    public void Update<TLanes>(
        double factor,
        RankTwoWeights weights,
        ReadOnlySpan<double> s,
        ReadOnlySpan<double> hy,
        ReadOnlySpan<double> g,
        Span<double> hg)
        where TLanes : struct, ILanes<TLanes, double>
    {
        Span<double> newA = a.View();
        Span<double> newU = u.View();
        Span<double> newB = b.View();
        Span<double> newV = v.View();
        TLanes sg = Vectors.PaddedDot<TLanes>(s, g);
        TLanes tg = Vectors.PaddedDot<TLanes>(hy, g) * factor;
        for (int i = 0; i < newA.Length; i += Width)
        {
            TLanes si = TLanes.Load(s, i);
            TLanes ti = factor * TLanes.Load(hy, i);
            TLanes ai = weights.Ss * si + weights.St * ti;
            TLanes bi = weights.St * si + weights.Tt * ti;
            ai.Store(newA, i);
            si.Store(newU, i);
            bi.Store(newB, i);
            ti.Store(newV, i);
            (factor * TLanes.Load(hg, i) + sg * ai + tg * bi).Store(hg, i);
        }

        waitingFactor = factor;
        isUpdateWaiting = true;
    }

    /// <summary>Applies the waiting update and writes H p and H q.</summary>
    [MethodImpl(Hot)]
    public void Multiply<TLanes>(ReadOnlySpan<double> p, ReadOnlySpan<double> q, Span<double> hp, Span<double> hq)
        where TLanes : struct, ILanes<TLanes, double>
    {
        if (!isUpdateWaiting)
        {
            PrepareEmptyUpdate();
        }

        isUpdateWaiting = false;
        p = p[..size];
        q = q[..p.Length];
        ReadOnlySpan<double> rowA = a.View()[..p.Length];
        ReadOnlySpan<double> rowB = b.View()[..p.Length];
        ReadOnlySpan<double> columnU = u.View();
        ReadOnlySpan<double> columnV = v.View();
        Span<double> all = strips.View();
        TLanes factor = waitingFactor;
        int at = 0;
        for (int j = 0; j < p.Length; j += Width)
        {
            TLanes uj = TLanes.Load(columnU, j);
            TLanes vj = TLanes.Load(columnV, j);
            TLanes pSums = 0;
            TLanes qSums = 0;
            for (int i = 0; i < p.Length; i++, at += Width)
            {
                TLanes entries = factor * TLanes.Load(all, at) + (rowA[i] * uj + rowB[i] * vj);
                entries.Store(all, at);
                pSums += p[i] * entries;
                qSums += q[i] * entries;
            }

            pSums.Store(hp, j);
            qSums.Store(hq, j);
        }
    }

    private void PrepareEmptyUpdate()
    {
        waitingFactor = 1;
        a.AsSpan().Clear();
        u.AsSpan().Clear();
        b.AsSpan().Clear();
        v.AsSpan().Clear();
        if (isResetWaiting)
        {
            Span<double> all = strips.View();
            all.Clear();
            for (int i = 0; i < size; i++)
            {
                all[(i / Width * size + i) * Width + i % Width] = diagonal[i];
            }

            isResetWaiting = false;
        }
    }
}
