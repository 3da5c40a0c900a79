using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Descent.Methods.SmallProblems;
using Descent.Numerics;
using static Descent.Numerics.Lanes;
using Lane = System.Runtime.Intrinsics.Vector512<double>;

namespace Descent.Formulas.Evaluation;

/// <summary>
/// Runs a <see cref="BlockBody"/> on many terms at a time, so that vector instructions repay the cost of interpreting.
/// Adjoints are zero between uses and past the last term, where the values are therefore free to be anything.
/// </summary>
internal sealed class Blocks(int slots)
{
    // The blocks of a typical body then fit the first-level cache.
    public const int Length = 128;

    private readonly ArraySegment<double> values = Vectors.Allocate(slots * Length), adjoints = Vectors.Allocate(slots * Length);

    public Span<double> Values(int block, int count) => values.AsSpan(block * Length, count);

    public Span<double> Adjoints(int block, int count) => adjoints.AsSpan(block * Length, count);

    public void Import(BlockBody body, double[] from, int count)
    {
        foreach (Import import in body.Imports)
        {
            Values(import.Block, Padded(count)).Fill(from[import.Slot]);
        }
    }

    public void ExportAdjoints(BlockBody body, double[] to, int count)
    {
        foreach (Import import in body.Imports)
        {
            if (import.Varies)
            {
                to[import.Slot] += TensorPrimitives.Sum<double>(Adjoints(import.Block, count));
                Adjoints(import.Block, count).Clear();
            }
        }
    }

    /// <summary>Computes the terms for <paramref name="count"/> values of the index.</summary>
    [MethodImpl(Hot)]
    public void Forward(BlockBody body, double first, int count, ReadOnlySpan<double> x)
    {
        Span<Lane> indices = AsLanes(Values(0, Padded(count)));
        Lane next = Vector512.CreateSequence(first, 1);
        for (int i = 0; i < indices.Length; i++, next += Vector512.Create((double)Width))
        {
            indices[i] = next;
        }

        foreach (ref readonly Instruction step in body.Body.AsSpan())
        {
            switch (step.Operation)
            {
                case Operation.Load: Gather(step, count, x); break;
                case Operation.Add: Forward<VectorRules.Add>(step, count); break;
                case Operation.Subtract: Forward<VectorRules.Subtract>(step, count); break;
                case Operation.Multiply: Forward<VectorRules.Multiply>(step, count); break;
                case Operation.Divide: Forward<VectorRules.Divide>(step, count); break;
                case Operation.Square: Forward<VectorRules.Square>(step, count); break;
                default: ForwardSingly(step, count); break;
            }
        }
    }

    /// <summary>Carries the adjoints of the terms back to the gradient and the imports.</summary>
    [MethodImpl(Hot)]
    public void Reverse(BlockBody body, int count, Span<double> gradient, ResidualLog? residuals)
    {
        for (int k = body.Body.Length - 1; k >= 0; k--)
        {
            ref readonly Instruction step = ref body.Body[k];
            for (int i = 0; residuals is not null && step.IsResidual && i < count; i++)
            {
                residuals.Add(Values(step.A, count)[i], Adjoints(step.Result, count)[i]);
            }

            switch (step.Operation)
            {
                case Operation.Load: Scatter(step, count, gradient); break;
                case var _ when !step.AVaries && !step.BVaries: break;
                case Operation.Add: Reverse<VectorRules.Add>(step, count); break;
                case Operation.Subtract: Reverse<VectorRules.Subtract>(step, count); break;
                case Operation.Multiply: Reverse<VectorRules.Multiply>(step, count); break;
                case Operation.Divide: Reverse<VectorRules.Divide>(step, count); break;
                case Operation.Square: Reverse<VectorRules.Square>(step, count); break;
                default: ReverseSingly(step, count); break;
            }
        }
    }

    private static Span<Lane> AsLanes(Span<double> block) => MemoryMarshal.Cast<double, Lane>(block);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Lane Start(in ArraySegment<double> blocks, int block) => ref Unsafe.As<double, Lane>(ref blocks.Array![blocks.Offset + block * Length]);

    [MethodImpl(Hot)]
    private void Forward<TRule>(in Instruction step, int count)
        where TRule : struct, IVectorRule
    {
        ref Lane a = ref Start(values, step.A), b = ref Start(values, step.B), v = ref Start(values, step.Result);
        for (nint i = 0, end = Padded(count) / Width; i < end; i++)
        {
            Unsafe.Add(ref v, i) = TRule.Value(Unsafe.Add(ref a, i), Unsafe.Add(ref b, i));
        }
    }

    [MethodImpl(Hot)]
    private void Reverse<TRule>(in Instruction step, int count)
        where TRule : struct, IVectorRule
    {
        ref Lane a = ref Start(values, step.A), b = ref Start(values, step.B), v = ref Start(values, step.Result);
        ref Lane toA = ref Start(adjoints, step.A), toB = ref Start(adjoints, step.B), from = ref Start(adjoints, step.Result);
        bool aVaries = step.AVaries, bVaries = step.BVaries;
        for (nint i = 0, end = Padded(count) / Width; i < end; i++)
        {
            Lane adjoint = Unsafe.Add(ref from, i);
            Unsafe.Add(ref from, i) = default;
            if (aVaries)
            {
                Unsafe.Add(ref toA, i) += TRule.ToFirst(adjoint, Unsafe.Add(ref a, i), Unsafe.Add(ref b, i));
            }

            if (bVaries)
            {
                Unsafe.Add(ref toB, i) += TRule.ToSecond(adjoint, Unsafe.Add(ref a, i), Unsafe.Add(ref b, i), Unsafe.Add(ref v, i));
            }
        }
    }

    [MethodImpl(Hot)]
    private void ForwardSingly(in Instruction step, int count)
    {
        Span<double> a = Values(step.A, count), b = Values(step.B, count), v = Values(step.Result, count);
        for (int i = 0; i < count; i++)
        {
            v[i] = Arithmetic.Value(step.Operation, a[i], b[i]);
        }
    }

    [MethodImpl(Hot)]
    private void ReverseSingly(in Instruction step, int count)
    {
        Span<double> a = Values(step.A, count), b = Values(step.B, count), v = Values(step.Result, count);
        Span<double> toA = Adjoints(step.A, count), toB = Adjoints(step.B, count), from = Adjoints(step.Result, count);
        for (int i = 0; i < count; i++)
        {
            toA[i] += step.AVaries ? Arithmetic.Chain(from[i], Arithmetic.ByFirst(step.Operation, a[i], b[i], v[i])) : 0;
            toB[i] += step.BVaries ? Arithmetic.Chain(from[i], Arithmetic.BySecond(step.Operation, a[i], b[i], v[i])) : 0;
        }

        from.Clear();
    }

    [MethodImpl(Hot)]
    private void Gather(in Instruction step, int count, ReadOnlySpan<double> x)
    {
        Span<double> a = Values(step.A, count), b = Values(step.B, count), v = Values(step.Result, count);
        int i = 0, first = Instruction.Element(a[0], b[0]);
        for (bool whole = step.IsConsecutive && first >= 0 && first <= x.Length - count; whole && i <= count - Width; i += Width)
        {
            Store(Load(x, first + i), v, i);
        }

        for (; i < count; i++)
        {
            v[i] = Evaluator.Read(x, Instruction.Element(a[i], b[i]));
        }
    }

    [MethodImpl(Hot)]
    private void Scatter(in Instruction step, int count, Span<double> gradient)
    {
        Span<double> a = Values(step.A, count), b = Values(step.B, count), from = Adjoints(step.Result, count);
        int i = 0, first = Instruction.Element(a[0], b[0]);
        for (bool whole = step.IsConsecutive && first >= 0 && first <= gradient.Length - count; whole && i <= count - Width; i += Width)
        {
            Store(Load(gradient, first + i) + Load(from, i), gradient, first + i);
            Store(default, from, i);
        }

        for (; i < count; i++)
        {
            Evaluator.AddTo(gradient, Instruction.Element(a[i], b[i]), from[i]);
            from[i] = 0;
        }
    }
}
