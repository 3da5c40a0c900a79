using static System.FormattableString;

namespace Descent.Formulas.Syntax;

/// <summary>A parser's position in a text, and the errors for a token that does not belong there.</summary>
internal sealed class TokenReader
{
    private const int LongestQuote = 40;

    private readonly Lexer lexer;
    private int openBrackets;

    public TokenReader(Source source)
    {
        if (source.Text.Length > Limits.Characters)
        {
            throw source.At(Limits.Characters).Error(
                Invariant($"The formula is longer than the limit of {Limits.Characters:N0} characters."),
                "Use sum(...) for terms that follow a pattern.");
        }

        Source = source;
        lexer = new Lexer(source);
        Current = lexer.TokenAfter(0);
    }

    public Source Source { get; }

    public Token Current { get; private set; }

    public Token Previous { get; private set; }

    public Token Next => lexer.TokenAfter(Current.End);

    public bool AtEnd => Current.Kind == TokenKind.End;

    /// <summary>Whether a line break outside brackets ends an expression that is complete.</summary>
    public bool EndsWithLine { get; set; }

    public bool AtStartOfLine => Source.Text[Previous.End..Current.Start].Any(Source.IsLineBreak);

    public Token Advance()
    {
        openBrackets += Current.Text switch
        {
            "(" or "[" => 1,
            ")" or "]" => -1,
            _ => 0,
        };
        GoBehind(Current);
        return Previous;
    }

    /// <summary>Continues after a token, which has as many brackets open as the present place.</summary>
    public void GoBehind(Token token)
    {
        Previous = token;
        Current = lexer.TokenAfter(token.End);
    }

    /// <summary>Whether the current token is this symbol or word.</summary>
    public bool Sees(string text) => Current.Text == text;

    /// <summary>Whether the value just read goes on with this symbol, which could also begin a new one.</summary>
    public bool ContinuesWith(string symbol) => Sees(symbol) && !(EndsWithLine && openBrackets == 0 && AtStartOfLine);

    public bool Takes(string text)
    {
        if (!Sees(text))
        {
            return false;
        }

        Advance();
        return true;
    }

    /// <summary>Takes a symbol that the form of a function calls for.</summary>
    public Token Expect(string symbol, Token function) =>
        Sees(symbol) ? Advance() : throw Malformed($"'{symbol}'", function);

    public void Close(Token open)
    {
        string bracket = open.Text == "(" ? ")" : "]";
        if (Takes(bracket))
        {
            return;
        }

        if (AtEnd)
        {
            throw Error(open, $"This '{open.Text}' is never closed.", $"Add the missing '{bracket}'.");
        }

        if (Sees(")") || Sees("]"))
        {
            throw Error(
                $"This '{Current.Text}' does not match the '{open.Text}' before it.",
                $"Close that with '{bracket}'.");
        }

        throw Unexpected();
    }

    public void ExpectEnd()
    {
        if (!AtEnd)
        {
            throw Unexpected();
        }
    }

    public Place PlaceOf(Token token) => Source.At(token.Start);

    /// <summary>A token as it was typed.</summary>
    public string Spelling(Token token) => Source.Text[token.Start..Math.Min(token.End, token.Start + LongestQuote)];

    public FormulaException Error(string problem, string cure) => Error(Current, problem, cure);

    public FormulaException Error(Token token, string problem, string cure) => PlaceOf(token).Error(problem, cure);

    public FormulaException Malformed(string wanted, Token function) =>
        Error($"{function.Text} needs {wanted} here.", $"Write it as in {Functions.Example(function.Text)}.");

    /// <summary>The error for what stands after a complete value, where only an operator could.</summary>
    public FormulaException Unexpected() => Current.Text switch
    {
        ")" or "]" => Error($"This '{Current.Text}' closes nothing.", "Remove it, or add the opening bracket."),
        "," => Error("A comma cannot stand here.", "Write decimals with a point, as in 1.5."),
        ";" => Error("A ';' cannot stand here.", "It separates constraints; arguments are separated by commas."),
        "=" => Error(
            "A formula has no '='.",
            "Write only the expression to minimise; for an equation a = b, that is (a - b)^2."),
        "<" or "<=" or ">" or ">=" or "==" or "!=" => Error(
            "A comparison cannot stand here.",
            "Use it in a choice, as in if(x < 0, a, b), or give it as a constraint."),
        ".." or ":" => Error("A range cannot stand here.", $"Write it as in {Functions.Example("sum")}."),
        _ when Sees("^") || Current.Kind == TokenKind.Superscript => Error(
            "A raised exponent cannot be raised again.",
            "Add brackets to show the order."),
        _ => Error(
            $"An operator is missing before '{Spelling(Current)}'.",
            $"For a product, write {Spelling(Previous)}*{Spelling(Current)}."),
    };

    /// <summary>The error for what stands where a value should.</summary>
    public FormulaException MissingValue()
    {
        if (AtEnd && Previous.End == 0)
        {
            return Error("The formula is empty.", "Write a function, such as (x-1)^2.");
        }

        if (AtEnd)
        {
            return Error("The formula ends too soon.", $"Put a value after '{Spelling(Previous)}', or remove it.");
        }

        string cure = (Previous.Text, Current.Text) switch
        {
            (_, "[") => "Group with round brackets.",
            ("=", "<" or ">") => $"Write {Current.Text}=.",
            _ => "Put a number, a name or a bracket here, or remove the extra sign.",
        };
        return Error($"A value is missing before '{Spelling(Current)}'.", cure);
    }
}
