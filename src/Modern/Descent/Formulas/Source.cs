namespace Descent.Formulas;

/// <summary>A text that is read, and what error messages call it.</summary>
internal sealed record Source(string Title, string Text)
{
    public static bool IsLineBreak(char c) => c is '\n' or '\r' or '\u0085' or '\u2028' or '\u2029';

    public Place At(int offset) => new(this, offset);
}

/// <summary>A position in a text.</summary>
internal readonly record struct Place(Source Source, int Offset)
{
    public FormulaException Error(string problem, string cure) => FormulaException.At(this, problem, cure);
}
