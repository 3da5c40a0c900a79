namespace Descent.Formulas;

internal enum Operation : byte
{
    Constant,

    /// <summary>n</summary>
    Size,

    /// <summary>The index of a sum or product.</summary>
    Index,

    /// <summary>x[a + b]</summary>
    Load,

    /// <summary>The sum of a range's terms from a to b.</summary>
    Sum,
    Product,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
    Mod,
    Negate,
    Square,
    Sqrt,
    Exp,
    Log,
    Log10,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Abs,
}
