using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Descent.Numerics.Lanes;

namespace Descent.Numerics;

/// <summary>The weights of s sᵀ, of s tᵀ + t sᵀ and of t tᵀ in a symmetric update.</summary>
internal readonly record struct RankTwoWeights(double Ss, double St, double Tt);

/// <summary>
/// A dense symmetric matrix H. An update waits until the next product, so an iteration reads and writes H only once.
/// </summary>
internal sealed class InverseHessian
{
    private readonly int size;
    private readonly int stride;
    private readonly ArraySegment<double> rows;

    // The waiting update is H += a uᵀ + b vᵀ.
    private readonly ArraySegment<double> a, u, b, v;
    private readonly ArraySegment<double> diagonal;
    private bool isDiagonal;
    private double waitingFactor = 1;

    public InverseHessian(int size, Workspace workspace)
    {
        RequireRoom(size);
        this.size = size;
        stride = Padded(size);
        rows = workspace.Borrow(size * stride);
        (a, u, b, v) = (Vectors.Allocate(size), Vectors.Allocate(size), Vectors.Allocate(size), Vectors.Allocate(size));
        diagonal = Vectors.Allocate(size);
    }

    public static void RequireRoom(int size)
    {
        const string Advice = "Use L-BFGS (lbfgs), which needs a few vectors only.";
        string what = FormattableString.Invariant($"A dense method with {size} variables");
        double entries = size * ((double)size + Width);
        MemoryCheck.Require(entries, what, Advice);
        if (entries + Width > Array.MaxLength)
        {
            throw Refusal.Of($"{what} needs a larger matrix than an array can hold. {Advice}");
        }
    }

    /// <summary>H = factor · diag(scale), or factor · I if the scale is empty.</summary>
    public void Reset(double factor, ReadOnlySpan<double> scale)
    {
        if (scale.IsEmpty)
        {
            diagonal.AsSpan().Fill(factor);
        }
        else
        {
            Vectors.Scale(factor, scale, diagonal);
        }

        isDiagonal = true;
        ClearUpdate();
    }

    /// <summary>H *= factor, just after a product.</summary>
    public void Scale(double factor) => waitingFactor = factor;

    /// <summary>H += ss · s sᵀ + st · (s tᵀ + t sᵀ) + tt · t tᵀ, and brings a product H g up to date. At most once between products.</summary>
    public void Update(ReadOnlySpan<double> s, ReadOnlySpan<double> t, RankTwoWeights weights, ReadOnlySpan<double> g, Span<double> product)
    {
        s.CopyTo(u);
        t.CopyTo(v);
        Vectors.Scale(weights.Ss, s, a);
        Vectors.AddScaled(a, weights.St, t, a);
        Vectors.Scale(weights.St, s, b);
        Vectors.AddScaled(b, weights.Tt, t, b);
        Vectors.AddScaled(product, Vectors.Dot(u, g), a, product);
        Vectors.AddScaled(product, Vectors.Dot(v, g), b, product);
    }

    /// <summary>Applies the waiting update and writes H p and H q.</summary>
    public void Multiply(ReadOnlySpan<double> p, ReadOnlySpan<double> q, Span<double> hp, Span<double> hq)
    {
        for (int i = 0; i < size; i++)
        {
            Span<double> row = rows.AsSpan(i * stride, size);
            if (isDiagonal)
            {
                row.Clear();
                row[i] = diagonal[i];
            }

            (hp[i], hq[i]) = UpdateAndMultiplyRow(row, a[i], b[i], p[..size], q[..size]);
        }

        isDiagonal = false;
        ClearUpdate();
    }

    private void ClearUpdate()
    {
        waitingFactor = 1;
        a.AsSpan().Clear();
        b.AsSpan().Clear();
        u.AsSpan().Clear();
        v.AsSpan().Clear();
    }

    [MethodImpl(Hot)]
    private (double, double) UpdateAndMultiplyRow(Span<double> row, double ai, double bi, ReadOnlySpan<double> p, ReadOnlySpan<double> q)
    {
        ReadOnlySpan<double> us = u, vs = v;
        Vector512<double> ais = Vector512.Create(ai), bis = Vector512.Create(bi), pSums = default, qSums = default;
        int j = 0;
        for (; j <= row.Length - Width; j += Width)
        {
            Vector512<double> entries = waitingFactor * Load(row, j) + Fma(ais, Load(us, j), bis * Load(vs, j));
            Store(entries, row, j);
            pSums = Fma(entries, Load(p, j), pSums);
            qSums = Fma(entries, Load(q, j), qSums);
        }

        double pSum = Vector512.Sum(pSums), qSum = Vector512.Sum(qSums);
        for (; j < row.Length; j++)
        {
            row[j] = waitingFactor * row[j] + (ai * us[j] + bi * vs[j]);
            pSum += row[j] * p[j];
            qSum += row[j] * q[j];
        }

        return (pSum, qSum);
    }
}
