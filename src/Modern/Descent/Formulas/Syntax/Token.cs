namespace Descent.Formulas.Syntax;

internal enum TokenKind
{
    End,
    Number,
    Name,
    Symbol,

    /// <summary>An exponent in raised digits.</summary>
    Superscript,
}

/// <summary>A word of a formula. <paramref name="Text"/> is the plain spelling of a name or symbol.</summary>
internal readonly record struct Token(TokenKind Kind, int Start, int End, string Text = "", double Value = 0);
