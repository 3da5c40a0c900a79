using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Descent.Methods.SmallProblems;
using Descent.Numerics;
using static System.FormattableString;
using static Descent.Numerics.Lanes;

namespace Descent.Formulas.Evaluation;

/// <summary>
/// Reverse-mode differentiation of a <see cref="Plan"/>. The reverse sweep computes a loop's terms again instead of storing them,
/// so memory does not grow with n. It clears each adjoint as it uses it.
/// </summary>
internal sealed class Evaluator : IObjective, IResidualLogger
{
    private readonly Plan plan;
    private readonly int size;
    private readonly double[] values, adjoints;
    private readonly RunningProduct[] products;
    private readonly Blocks blocks;

    public Evaluator(Plan plan, int size)
    {
        (this.plan, this.size) = (plan, size);
        values = plan.CreateSlots(size);
        adjoints = new double[values.Length];
        products = new RunningProduct[plan.LoopCount];
        blocks = new Blocks(plan.BlockSlots);
    }

    public ResidualLog? Residuals { get; set; }

    // A load that was moved out of an empty range may have any index; nothing then uses its value.
    public static double Read(ReadOnlySpan<double> x, int element) => (uint)element < (uint)x.Length ? x[element] : 0;

    public static void AddTo(Span<double> gradient, int element, double amount)
    {
        if ((uint)element < (uint)gradient.Length)
        {
            gradient[element] += amount;
        }
    }

    public double Value(ReadOnlySpan<double> x)
    {
        Forward(plan.Main, Checked(x), []);
        return values[plan.Result];
    }

    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        gradient = gradient[..Checked(x).Length];
        gradient.Clear();
        Residuals?.Clear();
        Forward(plan.Main, x, gradient);
        adjoints[plan.Result] = 1;
        Reverse(plan.Main, x, gradient);
        return values[plan.Result];
    }

    private ReadOnlySpan<double> Checked(ReadOnlySpan<double> x) =>
        x.Length == size ? x : throw Refusal.Of(Invariant($"The formula was made for {size} variables, not {x.Length}."));

    // Given a gradient, sums of known weight add their part to it at once.
    [MethodImpl(Hot)]
    private void Forward(Instruction[] steps, ReadOnlySpan<double> x, Span<double> gradient)
    {
        double[] slots = values;
        foreach (ref readonly Instruction step in steps.AsSpan())
        {
            double a = slots[step.A], b = slots[step.B];
            slots[step.Result] = step.Loop is { } loop ? Sweep(step, x, gradient, gradient.IsEmpty || double.IsNaN(loop.Weight) ? null : loop.Weight)
                : step.Operation == Operation.Load ? Read(x, Instruction.Element(a, b))
                : Arithmetic.Value(step.Operation, a, b);
        }
    }

    [MethodImpl(Hot)]
    private void Reverse(Instruction[] steps, ReadOnlySpan<double> x, Span<double> gradient)
    {
        for (int k = steps.Length - 1; k >= 0; k--)
        {
            ref readonly Instruction step = ref steps[k];
            double adjoint = adjoints[step.Result], a = values[step.A], b = values[step.B], v = values[step.Result];
            adjoints[step.Result] = 0;
            if (step.IsResidual)
            {
                Residuals?.Add(a, adjoint);
            }

            if (step.Operation == Operation.Load)
            {
                AddTo(gradient, Instruction.Element(a, b), adjoint);
            }
            else if (step.Loop is { Varies: true, Weight: double.NaN })
            {
                Sweep(step, x, gradient, adjoint);
            }

            if (step.AVaries)
            {
                adjoints[step.A] += Arithmetic.Chain(adjoint, Arithmetic.ByFirst(step.Operation, a, b, v));
            }

            if (step.BVaries)
            {
                adjoints[step.B] += Arithmetic.Chain(adjoint, Arithmetic.BySecond(step.Operation, a, b, v));
            }
        }
    }

    /// <summary>Returns a loop's value and, given its adjoint, passes that back through every term.</summary>
    [MethodImpl(Hot)]
    private double Sweep(in Instruction step, ReadOnlySpan<double> x, Span<double> gradient, double? adjoint)
    {
        Loop loop = step.Loop!;
        BlockBody? block = loop.Block;
        (double first, long count) = Loop.Span(values[step.A], values[step.B]);
        int stride = block is null ? 1 : (int)Math.Min(count, Blocks.Length);
        bool isSum = step.Operation == Operation.Sum, reverses = adjoint is not null && loop.Varies;
        var product = new RunningProduct();
        double sum = 0;
        if (block is not null)
        {
            blocks.Import(block, values, stride);
        }

        for (long done = 0; done < count; done += stride)
        {
            int length = (int)Math.Min(stride, count - done);
            Span<double> terms = Terms(loop, first + done, length, x);
            sum += isSum ? TensorPrimitives.Sum<double>(terms) : 0;
            for (int i = 0; !isSum && i < length; i++)
            {
                product.Include(terms[i]);
            }

            if (reverses)
            {
                PassBack(step, terms, adjoint.GetValueOrDefault(), x, gradient);
            }
        }

        if (block is not null && reverses)
        {
            blocks.ExportAdjoints(block, adjoints, stride);
        }

        products[loop.Number] = product;
        return isSum ? sum : product.Value;
    }

    [MethodImpl(Hot)]
    private Span<double> Terms(Loop loop, double first, int count, ReadOnlySpan<double> x)
    {
        if (loop.Block is { } block)
        {
            blocks.Forward(block, first, count, x);
            return blocks.Values(block.Term, count);
        }

        values[loop.Index] = first;
        Forward(loop.Body, x, []);
        return values.AsSpan(loop.Term, 1);
    }

    [MethodImpl(Hot)]
    private void PassBack(in Instruction step, ReadOnlySpan<double> terms, double adjoint, ReadOnlySpan<double> x, Span<double> gradient)
    {
        Loop loop = step.Loop!;
        Span<double> seeds = loop.Block is null ? adjoints.AsSpan(loop.Term, 1) : blocks.Adjoints(loop.Block.Term, terms.Length);
        if (step.Operation == Operation.Sum)
        {
            TensorPrimitives.Add(seeds, adjoint, seeds);
        }
        else
        {
            for (int i = 0; i < seeds.Length; i++)
            {
                seeds[i] += Arithmetic.Chain(adjoint, products[loop.Number].Without(terms[i]));
            }
        }

        if (loop.Block is null)
        {
            Reverse(loop.Body, x, gradient);
        }
        else
        {
            blocks.Reverse(loop.Block, terms.Length, gradient, Residuals);
        }
    }
}
