using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Descent.Numerics;
using static Descent.Numerics.Lanes;

namespace Descent.Formulas.Evaluation;

/// <summary>
/// The value of a <see cref="Plan"/>, and its gradient by reverse-mode differentiation (Griewank and Walther,
/// "Evaluating Derivatives", 2008, chapter 3). The reverse sweep computes a loop's terms again instead of storing
/// them, so memory does not grow with n. It clears each adjoint as it uses it.
/// </summary>
internal sealed class ReverseMode(Plan plan, int size)
{
    private readonly double[] values = plan.CreateSlots(size);
    private readonly double[] adjoints = new double[plan.Nodes.Count];
    private readonly RunningProduct[] products = new RunningProduct[plan.LoopCount];
    private readonly BlockLoops blockLoops = new(plan.BlockCount);
    private Watcher? valueWatcher;
    private Watcher? adjointWatcher;

    /// <summary>The value that a node outside every loop had in the last sweep.</summary>
    public double LastValue(Node node) => values[node.Id];

    /// <summary>Returns the value, and shows the watcher the operand of each watched node.</summary>
    public double Value(ReadOnlySpan<double> x, Watcher? watcher = null)
    {
        valueWatcher = watcher;
        Forward(plan.Main, x, [], fusesSums: false);
        return values[plan.Result];
    }

    /// <summary>Returns the value, and adds the gradient to a vector.</summary>
    /// <param name="x">The point.</param>
    /// <param name="gradient">The vector.</param>
    /// <param name="watcher">Is shown the adjoint of each watched node, and may change it.</param>
    /// <param name="of">A node to differentiate instead of the result, which is a nonlinear function of it.</param>
    public double AddGradient(ReadOnlySpan<double> x, Span<double> gradient, Watcher? watcher = null, Node? of = null)
    {
        valueWatcher = null;
        adjointWatcher = watcher;
        Forward(plan.Main, x, gradient, fusesSums: true);
        adjoints[of?.Id ?? plan.Result] = 1;
        Reverse(plan.Main, x, gradient);
        return values[plan.Result];
    }

    // A fused sum, one whose adjoint is a constant, adds its part of the gradient at once.
    [MethodImpl(Hot)]
    private void Forward(Instruction[] steps, ReadOnlySpan<double> x, Span<double> gradient, bool fusesSums)
    {
        double[] slots = values;
        Watcher? watcher = valueWatcher;
        foreach (ref readonly Instruction step in steps.AsSpan())
        {
            if (step.Loop is { } loop)
            {
                slots[step.Result] = Sweep(step, x, gradient, fusesSums ? loop.Weight : null);
            }
            else if (step.Operation == Operation.Load)
            {
                slots[step.Result] = BlockLoops.Read(x, Ranges.Element(slots[step.A], slots[step.B]));
            }
            else
            {
                slots[step.Result] = Arithmetic.Value(step.Operation, slots[step.A], slots[step.B]);
            }

            if (watcher is not null && step.Watch != Instruction.NotWatched)
            {
                watcher(step.Watch, slots.AsSpan(step.A, 1));
            }
        }
    }

    [MethodImpl(Hot)]
    private void Reverse(Instruction[] steps, ReadOnlySpan<double> x, Span<double> gradient)
    {
        Watcher? watcher = adjointWatcher;
        for (int k = steps.Length - 1; k >= 0; k--)
        {
            ref readonly Instruction step = ref steps[k];
            if (watcher is not null && step.Watch != Instruction.NotWatched)
            {
                watcher(step.Watch, adjoints.AsSpan(step.Result, 1));
            }

            double adjoint = adjoints[step.Result];
            adjoints[step.Result] = 0;
            double a = values[step.A];
            double b = values[step.B];
            double v = values[step.Result];
            if (step.Operation == Operation.Load)
            {
                BlockLoops.AddTo(gradient, Ranges.Element(a, b), adjoint);
            }
            else if (step.Loop is { Varies: true, Weight: null })
            {
                Sweep(step, x, gradient, adjoint);
            }

            if (step.AVaries)
            {
                adjoints[step.A] += step.ByFirst(adjoint, a, b, v);
            }

            if (step.BVaries)
            {
                adjoints[step.B] += step.BySecond(adjoint, a, b, v);
            }
        }
    }

    /// <summary>Returns a loop's value and, given its adjoint, passes that back through every term.</summary>
    [MethodImpl(Hot)]
    private double Sweep(in Instruction step, ReadOnlySpan<double> x, Span<double> gradient, double? adjoint)
    {
        Loop loop = step.Loop!;
        (double first, long count) = Ranges.Span(values[step.A], values[step.B]);
        int stride = loop.Stride(count);
        bool isSum = step.Operation == Operation.Sum;
        bool passesBack = adjoint is not null && loop.Varies;
        if (loop.Block is not null)
        {
            blockLoops.ImportValues(loop.Block, values, stride);
        }

        double sum = 0;
        var product = new RunningProduct();
        for (long done = 0; done < count; done += stride)
        {
            Span<double> terms = Terms(loop, first + done, (int)Math.Min(stride, count - done), x);
            if (isSum)
            {
                sum += Summation.Sum(terms);
            }
            else
            {
                product.Include(terms);
            }

            if (passesBack)
            {
                PassBack(step, terms, adjoint.GetValueOrDefault(), x, gradient);
            }
        }

        if (loop.Block is not null && passesBack)
        {
            blockLoops.ExportAdjoints(loop.Block, adjoints, stride);
        }

        products[loop.Number] = product;
        return isSum ? sum : product.Value;
    }

    [MethodImpl(Hot)]
    private Span<double> Terms(Loop loop, double first, int count, ReadOnlySpan<double> x)
    {
        if (loop.Block is { } block)
        {
            blockLoops.ComputeValues(block, first, count, x, valueWatcher);
            return blockLoops.Blocks.Values(block.Term, count);
        }

        values[loop.Index] = first;
        Forward(loop.Body, x, [], fusesSums: false);
        return values.AsSpan(loop.Term, 1);
    }

    [MethodImpl(Hot)]
    private void PassBack(
        in Instruction step, ReadOnlySpan<double> terms, double adjoint, ReadOnlySpan<double> x, Span<double> gradient)
    {
        Loop loop = step.Loop!;
        Span<double> ofTerms = loop.Block is null
            ? adjoints.AsSpan(loop.Term, 1)
            : blockLoops.Blocks.Derivatives(loop.Block.Term, terms.Length);
        if (step.Operation == Operation.Sum)
        {
            TensorPrimitives.Add(ofTerms, adjoint, ofTerms);
        }
        else
        {
            for (int i = 0; i < terms.Length; i++)
            {
                ofTerms[i] += Arithmetic.Chain(adjoint, products[loop.Number].Without(terms[i]));
            }
        }

        if (loop.Block is null)
        {
            Reverse(loop.Body, x, gradient);
        }
        else
        {
            blockLoops.PassAdjointsBack(loop.Block, terms.Length, gradient, adjointWatcher);
        }
    }
}
