using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Descent.Numerics;

namespace Descent.LineSearches;

/// <summary>
/// The direction of L-BFGS for many variables, where the time goes to moving the history through memory. The two-loop
/// recursion (Nocedal and Wright, "Numerical Optimization", algorithm 7.4) runs on the inner products of the pairs
/// instead of on the vectors, as in W. Chen, Z. Wang and J. Zhou, "Large-scale L-BFGS using MapReduce", NIPS 2014, so
/// an iteration makes two passes over the history. That is kept in single precision, which halves it.
/// </summary>
internal sealed class SinglePrecisionLbfgs(int size, int memory, Workspace workspace, int mostThreads) : Direction
{
    // Rounding a pair by ε disturbs the direction by about ε √κ in the Hessian's norm, where κ is the condition number.
    // Once the steps have shown a κ at which that passes a thousandth, double precision takes over.
    private const double MostCondition = 1e8;

    private readonly StepHistory history = new(size, memory, workspace, mostThreads);

    // By slot, at [i * memory + j]. s(i)·y(j) is known, and needed, only where j is no older than i.
    private readonly double[] sy = new double[memory * memory];
    private readonly double[] yy = new double[memory * memory];

    // By slot: 1 / s·y, and what s must be multiplied by to stand to its y in the units of the newest pair.
    private readonly double[] rho = new double[memory];
    private readonly double[] unitRatios = new double[memory];

    private readonly double[] alpha = new double[memory];
    private readonly double[] remainders = new double[memory];
    private readonly double[] weights = new double[2 * memory];

    // With scaling, the recursion works in the variables x / √scale.
    private ArraySegment<double> rootScale;
    private bool isScaled;
    private int count;
    private int newest;
    private DoublePrecisionLbfgs? successor;

    public override bool HasNaturalLength => successor?.HasNaturalLength ?? count > 0;

    public override void Restart(ReadOnlySpan<double> gradient, ReadOnlySpan<double> scale, Span<double> direction)
    {
        if (successor is not null)
        {
            successor.Restart(gradient, scale, direction);
            return;
        }

        count = 0;
        isScaled = !scale.IsEmpty;
        if (isScaled)
        {
            rootScale = rootScale.Count == 0 ? workspace.Borrow(size) : rootScale;
            TensorPrimitives.Sqrt(scale, rootScale.AsSpan());
        }

        Downhill(gradient, scale, direction);
    }

    public override void Update(LastStep lastStep, Span<double> direction)
    {
        KnownSlope = null;
        if (successor is not null)
        {
            successor.Update(lastStep, direction);
            return;
        }

        newest = count == 0 ? 0 : Newer(newest);
        count = Math.Min(count + 1, memory);
        Magnification before = history.Stored;
        ArraySegment<double> roots = isScaled ? rootScale : ArraySegment<double>.Empty;
        history.Record(new NewPair(newest, lastStep.From, lastStep.To, roots), count);
        if (!(history.Products[newest].SNewY > 0))
        {
            // Negative curvature: the older pairs no longer describe this place either.
            Restart(lastStep.Gradient, lastStep.Scale, direction);
            return;
        }

        NoteProducts(before);
        if (IsIllConditioned())
        {
            successor = new DoublePrecisionLbfgs(size, memory, workspace);
            successor.Update(lastStep, direction);
            return;
        }

        double gamma = Recurse();
        KnownSlope = history.Combine(-gamma, weights, lastStep.Direction);
    }

    private void NoteProducts(Magnification before)
    {
        ReadOnlySpan<PairProducts> products = history.Products;
        double unitChange = history.Stored.Step / before.Step * (before.Gradient / history.Stored.Gradient);
        for (int i = 0; i < products.Length; i++)
        {
            sy[i * memory + newest] = products[i].SNewY;
            yy[i * memory + newest] = products[i].YNewY;
            yy[newest * memory + i] = products[i].YNewY;
            unitRatios[i] *= unitChange;
        }

        rho[newest] = 1 / products[newest].SNewY;
        unitRatios[newest] = 1;
    }

    /// <summary>
    /// y·y / s·y and s·y / s·s both lie between the Hessian's eigenvalues, so their ratio is below κ.
    /// </summary>
    private bool IsIllConditioned()
    {
        double limit = MostCondition * history.Products[newest].SNewY / history.StepSquare;
        for (int i = 0; i < count; i++)
        {
            if (yy[i * memory + i] * rho[i] > limit * unitRatios[i])
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Writes the weights of the stored vectors in -H g, and returns γ, the scale of the first H. All is in the units
    /// in which the newest pair and g are stored.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private double Recurse()
    {
        ReadOnlySpan<PairProducts> products = history.Products;
        Span<double> alphas = alpha.AsSpan(0, products.Length);
        Span<double> sums = remainders.AsSpan(0, products.Length);

        // From the newest pair on: α(i) = s(i)·q / s(i)·y(i), q = g - Σ α(j) y(j) over the newer j
        int i = newest;
        for (int done = 0; done < count; done++, i = Older(i))
        {
            ReadOnlySpan<double> row = sy.AsSpan(i * memory, count);
            double sq = products[i].SG;
            for (int j = newest; j != i; j = Older(j))
            {
                sq -= alphas[j] * row[j];
            }

            alphas[i] = sq * rho[i];
        }

        // y(i)·r for r = γ q
        double gamma = products[newest].SNewY / products[newest].YNewY;
        for (i = 0; i < sums.Length; i++)
        {
            ReadOnlySpan<double> row = yy.AsSpan(i * memory, count);
            double yq = products[i].YG;
            for (int j = 0; j < alphas.Length; j++)
            {
                yq -= alphas[j] * row[j];
            }

            sums[i] = gamma * yq;
        }

        // From the oldest pair on: β(i) = y(i)·r / s(i)·y(i), and then r += (α(i) - β(i)) s(i)
        i = newest + 1 == count ? 0 : newest + 1;
        for (int done = 0; done < count; done++, i = Newer(i))
        {
            ReadOnlySpan<double> row = sy.AsSpan(i * memory, count);
            double multiple = unitRatios[i] * alphas[i] - sums[i] * rho[i];
            for (int j = newest; j != i; j = Older(j))
            {
                sums[j] += multiple * row[j];
            }

            weights[2 * i] = -multiple;
            weights[2 * i + 1] = gamma * alphas[i];
        }

        return gamma;
    }

    private int Older(int slot) => (slot == 0 ? memory : slot) - 1;

    private int Newer(int slot) => slot + 1 == memory ? 0 : slot + 1;
}
