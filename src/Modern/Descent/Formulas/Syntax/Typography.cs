using System.Text;

namespace Descent.Formulas.Syntax;

/// <summary>The plain equivalents of the characters that come with text pasted from a document.</summary>
internal static class Typography
{
    public const string RaisedDigits = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    public const string Minuses = "-−–—‐‑‒﹣－";

    private const string Letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

    // Unicode's Mathematical Alphanumeric Symbols, which equation editors use: thirteen styles of the Latin
    // alphabet, and the small italic Greek letters.
    private const int FirstStyledLatin = 0x1D400;
    private const int LastStyledLatin = 0x1D6A3;
    private const int FirstItalicGreek = 0x1D6FC;
    private const int LastItalicGreek = 0x1D714;

    // Unicode normalisation would do this, but does nothing under invariant globalisation.
    public static Rune PlainLetter(Rune rune) => new(rune.Value switch
    {
        >= '₀' and <= '₉' => '0' + rune.Value - '₀',
        '\u00B5' => 'μ',
        '\u2126' => 'Ω',
        'ℎ' => 'h',
        >= FirstStyledLatin and <= LastStyledLatin => Letters[(rune.Value - FirstStyledLatin) % Letters.Length],
        >= FirstItalicGreek and <= LastItalicGreek => 'α' + rune.Value - FirstItalicGreek,
        _ => rune.Value,
    });

    /// <summary>The symbol that a character stands for, if any.</summary>
    public static string? PlainSymbol(char c) => c switch
    {
        '+' or '＋' => "+",
        '*' or '×' or '·' or '⋅' or '∙' or '∗' or '•' or '\u0387' => "*",
        '/' or '÷' or '∕' or '⁄' => "/",
        '…' => "..",
        '≤' or '⩽' or '≦' => "<=",
        '≥' or '⩾' or '≧' => ">=",
        '≠' => "!=",
        '^' or '(' or ')' or '[' or ']' or ',' or ';' or ':' or '=' or '<' or '>' or '√' => c.ToString(),
        _ => Minuses.Contains(c) ? "-" : null,
    };
}
