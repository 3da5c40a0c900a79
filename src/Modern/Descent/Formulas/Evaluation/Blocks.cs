using System.Runtime.CompilerServices;
using Descent.Numerics;
using static Descent.Numerics.Lanes;
using Lane = System.Runtime.Intrinsics.Vector512<double>;

namespace Descent.Formulas.Evaluation;

/// <summary>
/// Runs an arithmetic step on many terms or rows at a time, so that vector instructions repay the cost of
/// interpreting. Each slot is a block of values with a block of derivatives, which are adjoints or tangents.
/// Adjoints are zero between uses and past the last term, where the values are therefore free to be anything.
/// </summary>
internal sealed class Blocks(int blockCount, int length = Blocks.UsualLength)
{
    // The blocks of a typical formula then fit the first-level cache.
    public const int UsualLength = 128;

    // Each block of values is followed by its block of derivatives.
    private readonly ArraySegment<double> storage = Vectors.Allocate(2 * blockCount * length);

    /// <summary>One way through a step, for operations with a vector rule and for those without.</summary>
    private interface ISweep
    {
        static abstract void InLanes<TRule>(Blocks blocks, in Instruction step, int count)
            where TRule : struct, IVectorRule;

        static abstract void Singly(Blocks blocks, in Instruction step, int count);
    }

    /// <summary>The most terms at a time, a multiple of the vector width.</summary>
    public int Length => length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Values(int block, int count) => storage.AsSpan(2 * block * length, count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Derivatives(int block, int count) => storage.AsSpan((2 * block + 1) * length, count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ComputeValues(in Instruction step, int count) => Run<ValueSweep>(step, count);

    /// <summary>Computes the tangents of the result from those of the operands that vary.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ComputeTangents(in Instruction step, int count) => Run<TangentSweep>(step, count);

    /// <summary>Moves the adjoints of the result on to the operands that vary.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PassAdjointsBack(in Instruction step, int count) => Run<AdjointSweep>(step, count);

    [MethodImpl(Hot)]
    private void Run<TSweep>(in Instruction step, int count)
        where TSweep : struct, ISweep
    {
        switch (step.Operation)
        {
            case Operation.Constraint: TSweep.InLanes<VectorRules.Identity>(this, step, count); break;
            case Operation.Negate: TSweep.InLanes<VectorRules.Negate>(this, step, count); break;
            case Operation.Add: TSweep.InLanes<VectorRules.Add>(this, step, count); break;
            case Operation.Subtract: TSweep.InLanes<VectorRules.Subtract>(this, step, count); break;
            case Operation.Multiply: TSweep.InLanes<VectorRules.Multiply>(this, step, count); break;
            case Operation.Divide: TSweep.InLanes<VectorRules.Divide>(this, step, count); break;
            case Operation.Square: TSweep.InLanes<VectorRules.Square>(this, step, count); break;
            case Operation.Sqrt: TSweep.InLanes<VectorRules.Sqrt>(this, step, count); break;
            case Operation.Exp: TSweep.InLanes<VectorRules.Exp>(this, step, count); break;
            case Operation.Log: TSweep.InLanes<VectorRules.Log>(this, step, count); break;
            case Operation.Sin: TSweep.InLanes<VectorRules.Sin>(this, step, count); break;
            case Operation.Cos: TSweep.InLanes<VectorRules.Cos>(this, step, count); break;
            case Operation.Less: TSweep.InLanes<VectorRules.Less>(this, step, count); break;
            case Operation.LessOrEqual: TSweep.InLanes<VectorRules.LessOrEqual>(this, step, count); break;
            case Operation.When: TSweep.InLanes<VectorRules.When>(this, step, count); break;
            case Operation.Unless: TSweep.InLanes<VectorRules.Unless>(this, step, count); break;

            // A power of an index, as in mod(2^i, 7), must be exact.
            case Operation.Power when !step.IsPlain: TSweep.InLanes<VectorRules.Power>(this, step, count); break;
            default: TSweep.Singly(this, step, count); break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint VectorCount(int count) => (nint)((uint)(count + Width - 1) / Width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Lane FirstValues(int block) =>
        ref Unsafe.As<double, Lane>(ref storage.Array![storage.Offset + 2 * block * length]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Lane FirstDerivatives(int block) =>
        ref Unsafe.AddByteOffset(ref FirstValues(block), length * sizeof(double));

    private readonly struct ValueSweep : ISweep
    {
        [MethodImpl(Hot)]
        public static void InLanes<TRule>(Blocks blocks, in Instruction step, int count)
            where TRule : struct, IVectorRule
        {
            ref Lane a = ref blocks.FirstValues(step.A);
            ref Lane b = ref blocks.FirstValues(step.B);
            ref Lane v = ref blocks.FirstValues(step.Result);
            for (nint i = 0, end = VectorCount(count); i < end; i++)
            {
                Unsafe.Add(ref v, i) = TRule.Value(Unsafe.Add(ref a, i), Unsafe.Add(ref b, i));
            }
        }

        [MethodImpl(Hot)]
        public static void Singly(Blocks blocks, in Instruction step, int count)
        {
            Span<double> a = blocks.Values(step.A, count);
            Span<double> b = blocks.Values(step.B, count);
            Span<double> v = blocks.Values(step.Result, count);
            for (int i = 0; i < count; i++)
            {
                v[i] = Arithmetic.Value(step.Operation, a[i], b[i]);
            }
        }
    }

    private readonly struct TangentSweep : ISweep
    {
        [MethodImpl(Hot)]
        public static void InLanes<TRule>(Blocks blocks, in Instruction step, int count)
            where TRule : struct, IVectorRule
        {
            ref Lane ofA = ref blocks.FirstDerivatives(step.A);
            ref Lane ofB = ref blocks.FirstDerivatives(step.B);
            ref Lane ofResult = ref blocks.FirstDerivatives(step.Result);
            ref Lane firstA = ref blocks.FirstValues(step.A);
            ref Lane firstB = ref blocks.FirstValues(step.B);
            ref Lane firstV = ref blocks.FirstValues(step.Result);
            for (nint i = 0, end = VectorCount(count); i < end; i++)
            {
                Lane a = Unsafe.Add(ref firstA, i);
                Lane b = Unsafe.Add(ref firstB, i);
                Lane v = Unsafe.Add(ref firstV, i);
                Lane throughA = step.AVaries ? TRule.ByFirst(Unsafe.Add(ref ofA, i), a, b, v) : Lane.Zero;
                Lane throughB = step.BVaries ? TRule.BySecond(Unsafe.Add(ref ofB, i), a, b, v) : Lane.Zero;
                Unsafe.Add(ref ofResult, i) = throughA + throughB;
            }
        }

        [MethodImpl(Hot)]
        public static void Singly(Blocks blocks, in Instruction step, int count)
        {
            Span<double> a = blocks.Values(step.A, count);
            Span<double> b = blocks.Values(step.B, count);
            Span<double> v = blocks.Values(step.Result, count);
            Span<double> ofA = blocks.Derivatives(step.A, count);
            Span<double> ofB = blocks.Derivatives(step.B, count);
            Span<double> ofResult = blocks.Derivatives(step.Result, count);
            for (int i = 0; i < count; i++)
            {
                ofResult[i] = step.ByFirst(ofA[i], a[i], b[i], v[i]) + step.BySecond(ofB[i], a[i], b[i], v[i]);
            }
        }
    }

    private readonly struct AdjointSweep : ISweep
    {
        [MethodImpl(Hot)]
        public static void InLanes<TRule>(Blocks blocks, in Instruction step, int count)
            where TRule : struct, IVectorRule
        {
            ref Lane ofA = ref blocks.FirstDerivatives(step.A);
            ref Lane ofB = ref blocks.FirstDerivatives(step.B);
            ref Lane ofResult = ref blocks.FirstDerivatives(step.Result);
            ref Lane firstA = ref blocks.FirstValues(step.A);
            ref Lane firstB = ref blocks.FirstValues(step.B);
            ref Lane firstV = ref blocks.FirstValues(step.Result);
            bool aVaries = step.AVaries;
            bool bVaries = step.BVaries;
            for (nint i = 0, end = VectorCount(count); i < end; i++)
            {
                Lane adjoint = Unsafe.Add(ref ofResult, i);
                Unsafe.Add(ref ofResult, i) = Lane.Zero;
                ref Lane a = ref Unsafe.Add(ref firstA, i);
                ref Lane b = ref Unsafe.Add(ref firstB, i);
                ref Lane v = ref Unsafe.Add(ref firstV, i);
                if (aVaries)
                {
                    Unsafe.Add(ref ofA, i) += TRule.ByFirst(adjoint, a, b, v);
                }

                if (bVaries)
                {
                    Unsafe.Add(ref ofB, i) += TRule.BySecond(adjoint, a, b, v);
                }
            }
        }

        [MethodImpl(Hot)]
        public static void Singly(Blocks blocks, in Instruction step, int count)
        {
            Span<double> a = blocks.Values(step.A, count);
            Span<double> b = blocks.Values(step.B, count);
            Span<double> v = blocks.Values(step.Result, count);
            Span<double> ofA = blocks.Derivatives(step.A, count);
            Span<double> ofB = blocks.Derivatives(step.B, count);
            Span<double> ofResult = blocks.Derivatives(step.Result, count);
            for (int i = 0; i < count; i++)
            {
                ofA[i] += step.ByFirst(ofResult[i], a[i], b[i], v[i]);
                ofB[i] += step.BySecond(ofResult[i], a[i], b[i], v[i]);
            }

            ofResult.Clear();
        }
    }
}
