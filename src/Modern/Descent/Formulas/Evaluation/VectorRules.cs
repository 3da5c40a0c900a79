using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lane = System.Runtime.Intrinsics.Vector512<double>;

namespace Descent.Formulas.Evaluation;

/// <summary>An operation v on a and b, and what it passes from the adjoint of v to those of a and b.</summary>
internal interface IVectorRule
{
    static abstract Lane Value(Lane a, Lane b);

    static abstract Lane ToFirst(Lane adjoint, Lane a, Lane b);

    static abstract Lane ToSecond(Lane adjoint, Lane a, Lane b, Lane v);
}

/// <summary>The commonest rules of <see cref="Arithmetic"/>, eight terms at a time.</summary>
internal static class VectorRules
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lane Chain(Lane outer, Lane inner) =>
        Vector512.ConditionalSelect(Vector512.Equals(outer, Lane.Zero) | Vector512.Equals(inner, Lane.Zero), Lane.Zero, outer * inner);

    public readonly struct Add : IVectorRule
    {
        public static Lane Value(Lane a, Lane b) => a + b;

        public static Lane ToFirst(Lane adjoint, Lane a, Lane b) => adjoint;

        public static Lane ToSecond(Lane adjoint, Lane a, Lane b, Lane v) => adjoint;
    }

    public readonly struct Subtract : IVectorRule
    {
        public static Lane Value(Lane a, Lane b) => a - b;

        public static Lane ToFirst(Lane adjoint, Lane a, Lane b) => adjoint;

        public static Lane ToSecond(Lane adjoint, Lane a, Lane b, Lane v) => -adjoint;
    }

    public readonly struct Multiply : IVectorRule
    {
        public static Lane Value(Lane a, Lane b) => a * b;

        public static Lane ToFirst(Lane adjoint, Lane a, Lane b) => Chain(adjoint, b);

        public static Lane ToSecond(Lane adjoint, Lane a, Lane b, Lane v) => Chain(adjoint, a);
    }

    public readonly struct Divide : IVectorRule
    {
        public static Lane Value(Lane a, Lane b) => a / b;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Lane ToFirst(Lane adjoint, Lane a, Lane b) => Chain(adjoint, Lane.One / b);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Lane ToSecond(Lane adjoint, Lane a, Lane b, Lane v) => Chain(adjoint, -v / b);
    }

    public readonly struct Square : IVectorRule
    {
        public static Lane Value(Lane a, Lane b) => a * a;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Lane ToFirst(Lane adjoint, Lane a, Lane b) => Chain(adjoint, a + a);

        public static Lane ToSecond(Lane adjoint, Lane a, Lane b, Lane v) => default;
    }
}
