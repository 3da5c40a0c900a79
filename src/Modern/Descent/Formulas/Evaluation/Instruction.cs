namespace Descent.Formulas.Evaluation;

/// <summary>Computes the slot <paramref name="Result"/> from the slots <paramref name="A"/> and <paramref name="B"/>.</summary>
internal readonly record struct Instruction(Operation Operation, int Result, int A, int B)
{
    public bool AVaries { get; init; }

    public bool BVaries { get; init; }

    /// <summary>For a load, whether successive terms read successive variables.</summary>
    public bool IsConsecutive { get; init; }

    /// <summary>Whether this is one of the squares that the formula is a sum of.</summary>
    public bool IsResidual { get; init; }

    /// <summary>The place in the text of a load, sum or product.</summary>
    public int Position { get; init; }

    public Loop? Loop { get; init; }

    /// <summary>The place in x, from 0, of the index a + b.</summary>
    public static int Element(double a, double b) => (int)Math.Round(a + b) - 1;
}

/// <summary>A sum or product: what is computed for each value of its index.</summary>
internal sealed record Loop(int Number, string IndexName, int Index, int Term, bool Varies, Instruction[] Body)
{
    /// <summary>∂f/∂sum if that is a constant, which lets one pass give the value and the gradient; otherwise NaN.</summary>
    public double Weight { get; init; }

    /// <summary>The body arranged for many terms at a time, unless it holds another loop or is very long.</summary>
    public BlockBody? Block { get; init; }

    public static (double First, long Count) Span(double first, double last) =>
        (Math.Round(first), last - first > -0.5 ? (long)Math.Round(last - first + 1) : 0);
}
