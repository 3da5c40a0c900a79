using System.Runtime.CompilerServices;
using Descent.Numerics;
using static Descent.Numerics.Lanes;

namespace Descent.Formulas.Evaluation;

/// <summary>
/// The Jacobian of the watched nodes of a <see cref="Plan"/>, a column at a time, by forward-mode differentiation
/// (Griewank and Walther, "Evaluating Derivatives", 2008, chapter 3). A tangent is a derivative by one variable.
/// </summary>
internal sealed class ForwardMode(Plan plan, int size, Watcher watcher)
{
    private readonly double[] values = plan.CreateSlots(size);
    private readonly double[] tangents = new double[plan.Nodes.Count];
    private readonly BlockLoops blockLoops = new(plan.BlockCount);

    /// <summary>Shows the watcher the tangent of each watched node's operand.</summary>
    /// <param name="x">The point.</param>
    /// <param name="variable">The variable, from 0.</param>
    /// <param name="isSamePoint">Whether x is that of the last call, whose values then serve again.</param>
    public void Differentiate(ReadOnlySpan<double> x, int variable, bool isSamePoint) =>
        Run(plan.Main, x, variable, isSamePoint);

    [MethodImpl(Hot)]
    private void Run(Instruction[] steps, ReadOnlySpan<double> x, int variable, bool hasValues)
    {
        foreach (ref readonly Instruction step in steps.AsSpan())
        {
            double a = values[step.A];
            double b = values[step.B];
            if (step.Loop is { } loop)
            {
                Sweep(step, loop, x, variable);
            }
            else if (step.Operation == Operation.Load)
            {
                int element = Ranges.Element(a, b);
                values[step.Result] = BlockLoops.Read(x, element);
                tangents[step.Result] = element == variable ? 1 : 0;
            }
            else
            {
                double v = hasValues ? values[step.Result] : Arithmetic.Value(step.Operation, a, b);
                values[step.Result] = v;
                tangents[step.Result] =
                    step.ByFirst(tangents[step.A], a, b, v) + step.BySecond(tangents[step.B], a, b, v);
            }

            if (step.Watch != Instruction.NotWatched)
            {
                watcher(step.Watch, tangents.AsSpan(step.A, 1));
            }
        }
    }

    [MethodImpl(Hot)]
    private void Sweep(in Instruction step, Loop loop, ReadOnlySpan<double> x, int variable)
    {
        (double first, long count) = Ranges.Span(values[step.A], values[step.B]);
        int stride = loop.Stride(count);
        bool isSum = step.Operation == Operation.Sum;
        if (loop.Block is not null)
        {
            blockLoops.ImportValues(loop.Block, values, stride);
            blockLoops.ImportTangents(loop.Block, tangents, stride);
        }

        double sum = 0;
        double tangentOfSum = 0;
        var product = new RunningProduct();
        for (long done = 0; done < count; done += stride)
        {
            Span<double> terms = values.AsSpan(loop.Term, 1);
            Span<double> tangentsOfTerms = tangents.AsSpan(loop.Term, 1);
            if (loop.Block is { } block)
            {
                int length = (int)Math.Min(stride, count - done);
                blockLoops.ComputeValues(block, first + done, length, x, watcher: null);
                blockLoops.ComputeTangents(block, length, variable, watcher);
                terms = blockLoops.Blocks.Values(block.Term, length);
                tangentsOfTerms = blockLoops.Blocks.Derivatives(block.Term, length);
            }
            else
            {
                values[loop.Index] = first + done;
                Run(loop.Body, x, variable, hasValues: false);
            }

            if (isSum)
            {
                sum += Summation.Sum(terms);
                tangentOfSum += Summation.Sum(tangentsOfTerms);
            }
            else
            {
                product.Include(terms, tangentsOfTerms);
            }
        }

        values[step.Result] = isSum ? sum : product.Value;
        if (loop.Varies)
        {
            tangents[step.Result] = isSum ? tangentOfSum : product.Tangent;
        }
    }
}
