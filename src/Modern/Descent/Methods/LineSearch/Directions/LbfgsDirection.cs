using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Descent.Numerics;

namespace Descent;

/// <summary>
/// The two-loop recursion, run on the inner products of the stored pairs instead of on the vectors.
/// It gives the same direction in two passes over memory instead of four for each pair.
/// </summary>
internal sealed class LbfgsDirection(int size, int memory, Workspace workspace) : Direction
{
    private readonly StepHistory history = new(size, memory, workspace);
    private readonly PairProducts[] products = new PairProducts[memory];

    // By slot, at [i * memory + j]. s(i)·y(j) is known, and needed, only where j is no older than i.
    private readonly double[] sy = new double[memory * memory], yy = new double[memory * memory];
    private readonly double[] weights = new double[2 * memory], alpha = new double[memory];

    // With scaling, the recursion works in the variables x / √scale.
    private readonly ArraySegment<double> rootScale = workspace.Borrow(size), scaledGradient = workspace.Borrow(size);
    private bool scaled;
    private int count;
    private int newest;

    public override bool HasNaturalLength => count > 0;

    public override void Restart(ReadOnlySpan<double> gradient, ReadOnlySpan<double> scale, Span<double> direction)
    {
        count = 0;
        scaled = !scale.IsEmpty;
        if (scaled)
        {
            TensorPrimitives.Sqrt(scale, rootScale.AsSpan());
        }

        Downhill(gradient, scale, direction);
    }

    public override void Update(LastStep lastStep, Span<double> direction)
    {
        ArraySegment<double> gradient = lastStep.To.Gradient;
        if (scaled)
        {
            TensorPrimitives.Multiply(lastStep.Gradient, rootScale, scaledGradient);
            gradient = scaledGradient;
        }

        newest = count == 0 ? 0 : (newest + 1) % memory;
        count = Math.Min(count + 1, memory);
        history.Record(new NewPair(newest, lastStep.From, lastStep.To, scaled ? rootScale : default, gradient), products.AsSpan(0, count));
        if (!(products[newest].SNewY > 0))
        {
            // Negative curvature: the older pairs no longer describe this place either.
            Restart(lastStep.Gradient, lastStep.Scale, direction);
            return;
        }

        history.Combine(-Recurse(), weights, lastStep.Direction);
        if (scaled)
        {
            TensorPrimitives.Multiply(direction, rootScale, direction);
        }
    }

    /// <summary>Writes the weights of the pairs in -H g, and returns γ, the scale of the first H.</summary>
    [MethodImpl(Lanes.Hot)]
    private double Recurse()
    {
        for (int i = 0; i < count; i++)
        {
            sy[i * memory + newest] = products[i].SNewY;
            yy[i * memory + newest] = yy[newest * memory + i] = products[i].YNewY;
        }

        // α(i) = s(i)·q / s(i)·y(i), q = g - Σ α(j) y(j) over the newer j
        for (int age = 0; age < count; age++)
        {
            int i = Slot(age);
            double sq = products[i].SG;
            for (int newer = 0; newer < age; newer++)
            {
                sq -= alpha[Slot(newer)] * sy[i * memory + Slot(newer)];
            }

            alpha[i] = sq / sy[i * memory + i];
        }

        // β(i) = y(i)·r / s(i)·y(i), r = γ q + Σ (α(j) - β(j)) s(j) over the older j
        double gamma = products[newest].SNewY / products[newest].YNewY;
        for (int age = count - 1; age >= 0; age--)
        {
            int i = Slot(age);
            double yq = products[i].YG;
            for (int j = 0; j < count; j++)
            {
                yq -= alpha[j] * yy[i * memory + j];
            }

            double yr = gamma * yq;
            for (int older = count - 1; older > age; older--)
            {
                yr -= weights[2 * Slot(older)] * sy[Slot(older) * memory + i];
            }

            weights[2 * i] = yr / sy[i * memory + i] - alpha[i];
            weights[2 * i + 1] = gamma * alpha[i];
        }

        return gamma;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Slot(int age) => age <= newest ? newest - age : newest - age + memory;
}
