using System.Globalization;
using System.Text;
using Parlot;
using static System.FormattableString;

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
internal readonly record struct Token(TokenKind Kind, int Position, int End, string Text = "", double Value = 0);

/// <summary>Splits text into tokens, reading the typography of documents as its plain equivalent.</summary>
internal sealed class Lexer(string text)
{
    private const string RaisedDigits = "⁰¹²³⁴⁵⁶⁷⁸⁹", Minuses = "-−–—‐‑‒﹣－";

    private readonly Scanner scanner = new(text);

    private Cursor Cursor => scanner.Cursor;

    public Token Next()
    {
        int previousEnd = Cursor.Offset;
        SkipBlanks();
        int start = Cursor.Offset;
        if (Cursor.Eof)
        {
            return new Token(TokenKind.End, previousEnd, previousEnd);
        }

        if (char.IsAsciiDigit(Cursor.Current) || (Cursor.Current == '.' && char.IsAsciiDigit(Cursor.PeekNext())))
        {
            return ReadNumber(start);
        }

        if (Cursor.Current is '⁻' or '⁺' || RaisedDigits.Contains(Cursor.Current))
        {
            return ReadSuperscript(start);
        }

        return Rune.IsLetter(CurrentRune()) || Cursor.Current == '_' ? ReadName(start) : ReadSymbol(start);
    }

    private static bool ContinuesName(Rune rune) =>
        Rune.IsLetterOrDigit(rune) || rune.Value is '_' or (>= '₀' and <= '₉') || Rune.GetUnicodeCategory(rune) == UnicodeCategory.NonSpacingMark;

    // Lowered digits, look-alikes of Greek letters, and the styled alphabets of equation editors.
    // Unicode normalisation would do this, but does nothing under invariant globalisation.
    private static Rune PlainLetter(Rune rune) => new(rune.Value switch
    {
        >= '₀' and <= '₉' => '0' + rune.Value - '₀',
        '\u00B5' => 'μ',
        '\u2126' => 'Ω',
        'ℎ' => 'h',
        >= 0x1D400 and <= 0x1D6A3 => "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"[(rune.Value - 0x1D400) % 52],
        >= 0x1D6FC and <= 0x1D714 => 'α' + rune.Value - 0x1D6FC,
        _ => rune.Value,
    });

    private static string? PlainSymbol(char c) => c switch
    {
        '+' or '＋' => "+",
        '*' or '×' or '·' or '⋅' or '∙' or '∗' or '•' or '\u0387' => "*",
        '/' or '÷' or '∕' or '⁄' => "/",
        '…' => "..",
        '^' or '(' or ')' or '[' or ']' or ',' or '=' or '√' => c.ToString(),
        _ => Minuses.Contains(c) ? "-" : null,
    };

    private static string CureFor(char c) => c switch
    {
        '{' or '}' => "Group with round brackets.",
        '|' => "Write abs(...) for an absolute value.",
        '%' => "Write mod(a, b) for a remainder.",
        ':' or '.' => "A range is written 1..n, and a number 0.5.",
        '∑' or '∏' => "Write sum(i=1..n, ...) or prod(i=1..n, ...).",
        '<' or '>' or '≤' or '≥' => "There are no comparisons; use min, max or bounds.",
        '\0' or '\uFFFD' => "The text may be in another encoding; save it as UTF-8.",
        _ => "A formula holds numbers, names, brackets and + - * / ^; a comment starts with #.",
    };

    private Rune CurrentRune() => !Cursor.Eof && Rune.TryGetRuneAt(text, Cursor.Offset, out Rune rune) ? rune : Rune.ReplacementChar;

    private void SkipBlanks()
    {
        scanner.ReadWhile(IsBlank);
        while (scanner.ReadChar('#'))
        {
            scanner.ReadWhile(c => !FormulaException.IsLineBreak(c));
            scanner.ReadWhile(IsBlank);
        }

        static bool IsBlank(char c) => char.IsWhiteSpace(c) || char.GetUnicodeCategory(c) == UnicodeCategory.Format;
    }

    // Parlot's own decimal would take the first dot of 1..n.
    private Token ReadNumber(int start)
    {
        scanner.ReadWhile(char.IsAsciiDigit);
        if (!Cursor.Match("..") && scanner.ReadChar('.'))
        {
            scanner.ReadWhile(char.IsAsciiDigit);
        }

        string digits = text[start..Cursor.Offset];
        bool negative = Minuses.Contains(Cursor.PeekNext());
        int marks = negative || Cursor.PeekNext() == '+' ? 2 : 1;
        if (Cursor.Current is 'e' or 'E' && char.IsAsciiDigit(Cursor.PeekNext(marks)))
        {
            Cursor.Advance(marks);
            scanner.ReadWhile(char.IsAsciiDigit, out ReadOnlySpan<char> exponent);
            digits = string.Concat(digits, negative ? "e-" : "e", exponent);
        }

        return Number(TokenKind.Number, start, digits);
    }

    private Token ReadSuperscript(int start)
    {
        string sign = !scanner.ReadChar('⁺') && scanner.ReadChar('⁻') ? "-" : "";
        return scanner.ReadWhile(RaisedDigits.Contains, out ReadOnlySpan<char> raised)
            ? Number(TokenKind.Superscript, start, sign + string.Concat(raised.ToString().Select(c => (char)('0' + RaisedDigits.IndexOf(c)))))
            : throw FormulaException.At(text, start, "A raised sign needs raised digits after it.", "Write the power with ^, as in e^(-x).");
    }

    private Token Number(TokenKind kind, int start, string digits)
    {
        double value = double.Parse(digits, NumberStyles.Float, CultureInfo.InvariantCulture);
        return double.IsFinite(value)
            ? new Token(kind, start, Cursor.Offset, Value: value)
            : throw FormulaException.At(text, start, "This number is too large.", "The largest is about 1.8e308.");
    }

    private Token ReadName(int start)
    {
        for (Rune rune = CurrentRune(); ContinuesName(rune); rune = CurrentRune())
        {
            // Read as part of the name, the power in eˣ would silently make a new variable.
            if (Rune.GetUnicodeCategory(rune) == UnicodeCategory.ModifierLetter)
            {
                throw FormulaException.At(text, Cursor.Offset, "Raised and lowered letters are not read.", "Write a power with ^, and an index as x[i].");
            }

            Cursor.Advance(rune.Utf16SequenceLength);
        }

        string name = text[start..Cursor.Offset];
        return new Token(TokenKind.Name, start, Cursor.Offset, Ascii.IsValid(name) ? name : string.Concat(name.EnumerateRunes().Select(PlainLetter)));
    }

    private Token ReadSymbol(int start)
    {
        string? symbol = scanner.ReadText("**") ? "^" : scanner.ReadText("...") || scanner.ReadText("..") ? ".." : null;
        if (symbol is null)
        {
            Rune rune = CurrentRune();
            string shown = Rune.IsControl(rune) ? Invariant($"U+{rune.Value:X4}") : $"'{rune}'";
            symbol = PlainSymbol(Cursor.Current) ?? throw FormulaException.At(text, start, $"The character {shown} has no meaning here.", CureFor(Cursor.Current));
            Cursor.Advance();
        }

        return new Token(TokenKind.Symbol, start, Cursor.Offset, symbol);
    }
}
