using System.Diagnostics;
using System.Runtime.CompilerServices;
using static Descent.Numerics.Lanes;

namespace Descent.Formulas;

/// <summary>The value v and the derivatives of each operation on a and b. One with a single operand ignores b.</summary>
internal static class Arithmetic
{
    [MethodImpl(Hot | MethodImplOptions.AggressiveInlining)]
    public static double Value(Operation operation, double a, double b) => operation switch
    {
        Operation.Add => a + b,
        Operation.Subtract => a - b,
        Operation.Multiply => a * b,
        Operation.Divide => a / b,
        Operation.Power => Math.Pow(a, b),
        Operation.Min => Math.Min(a, b),
        Operation.Max => Math.Max(a, b),
        Operation.Mod => Mod(a, b),
        Operation.Negate => -a,
        Operation.Square => a * a,
        Operation.Sqrt => Math.Sqrt(a),
        Operation.Exp => Math.Exp(a),
        Operation.Log => Math.Log(a),
        Operation.Log10 => Math.Log10(a),
        Operation.Sin => Math.Sin(a),
        Operation.Cos => Math.Cos(a),
        Operation.Tan => Math.Tan(a),
        Operation.Asin => Math.Asin(a),
        Operation.Acos => Math.Acos(a),
        Operation.Atan => Math.Atan(a),
        Operation.Sinh => Math.Sinh(a),
        Operation.Cosh => Math.Cosh(a),
        Operation.Tanh => Math.Tanh(a),
        Operation.Abs => Math.Abs(a),
        _ => throw new UnreachableException(),
    };

    /// <summary>∂v/∂a</summary>
    [MethodImpl(Hot | MethodImplOptions.AggressiveInlining)]
    public static double ByFirst(Operation operation, double a, double b, double v) => operation switch
    {
        Operation.Add or Operation.Subtract or Operation.Mod => 1,
        Operation.Multiply => b,
        Operation.Divide => 1 / b,
        Operation.Power => Chain(b, double.IsNormal(v) ? v / a : Math.Pow(a, b - 1)),
        Operation.Min or Operation.Max => v == a ? 1 : 0,
        Operation.Negate => -1,
        Operation.Square => 2 * a,
        Operation.Sqrt => 0.5 / v,
        Operation.Exp => v,
        Operation.Log => 1 / a,
        Operation.Log10 => 1 / (a * Math.Log(10)),
        Operation.Sin => Math.Cos(a),
        Operation.Cos => -Math.Sin(a),
        Operation.Tan => 1 + v * v,
        Operation.Asin => 1 / Math.Sqrt((1 - a) * (1 + a)),
        Operation.Acos => -1 / Math.Sqrt((1 - a) * (1 + a)),
        Operation.Atan => 1 / (1 + a * a),
        Operation.Sinh => Math.Cosh(a),
        Operation.Cosh => Math.Sinh(a),
        Operation.Tanh => Math.Pow(Math.Cosh(a), -2),
        Operation.Abs => a == 0 ? 0 : Math.CopySign(1, a),
        _ => throw new UnreachableException(),
    };

    /// <summary>∂v/∂b</summary>
    [MethodImpl(Hot | MethodImplOptions.AggressiveInlining)]
    public static double BySecond(Operation operation, double a, double b, double v) => operation switch
    {
        Operation.Add => 1,
        Operation.Subtract => -1,
        Operation.Multiply => a,
        Operation.Divide => -v / b,
        Operation.Power => Chain(v, Math.Log(a)),
        Operation.Min or Operation.Max => v == a ? 0 : 1,
        Operation.Mod => Math.Round((v - a) / b),
        _ => throw new UnreachableException(),
    };

    /// <summary>A product in which 0 outweighs infinity, so that 1 / (1 + exp(1000)) and sqrt(x^2) at 0 have the slope 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Chain(double outer, double inner) => outer == 0 || inner == 0 ? 0 : outer * inner;

    // With the sign of the divisor, so that mod(i - 2, n) + 1 wraps an index round.
    private static double Mod(double a, double b)
    {
        double remainder = a % b;
        return remainder != 0 && (remainder < 0) != (b < 0) ? remainder + b : remainder;
    }
}
