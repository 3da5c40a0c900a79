using static System.FormattableString;

namespace Descent.Formulas.Syntax;

/// <summary>Recursive descent over the tokens. Only nesting recurses, so a flat sum may be of any length.</summary>
internal sealed class Parser(string text, Graph graph, Names names)
{
    private readonly Lexer lexer = new(text);
    private Token current, previous;
    private int nesting = -1;

    public Node ParseFormula()
    {
        if (text.Length > Limits.Characters)
        {
            throw FormulaException.At(text, Limits.Characters, Invariant($"The formula is longer than the limit of {Limits.Characters:N0} characters."), "Use sum(...) for terms that follow a pattern.");
        }

        Advance();
        Node result = Terms();
        return current.Kind == TokenKind.End ? result : throw Unexpected();
    }

    private Node Terms()
    {
        Node left = Factors();
        while (Sees("+") || Sees("-"))
        {
            left = graph.Apply(Advance().Text == "+" ? Operation.Add : Operation.Subtract, left, Factors());
        }

        return left;
    }

    private Node Factors()
    {
        Node left = Signed();
        while (Sees("*") || Sees("/"))
        {
            left = graph.Apply(Advance().Text == "*" ? Operation.Multiply : Operation.Divide, left, Signed());
        }

        return left;
    }

    // Every recursion passes through here.
    private Node Signed()
    {
        if (++nesting > Limits.Nesting)
        {
            throw Error(current, Invariant($"The formula is nested deeper than the limit of {Limits.Nesting} levels."), "Remove brackets; a sum or product of many terms needs none.");
        }

        Node node = Takes("-") ? graph.Apply(Operation.Negate, Signed())
            : Takes("+") ? Signed()
            : Takes("√") ? graph.Apply(Operation.Sqrt, Signed())
            : Power();
        nesting--;
        return node;
    }

    private Node Power()
    {
        Node node = Operand();
        if (current.Kind == TokenKind.Superscript)
        {
            return graph.Apply(Operation.Power, node, graph.Constant(Advance().Value));
        }

        return Takes("^") ? graph.Apply(Operation.Power, node, Signed()) : node;
    }

    private Node Operand()
    {
        if (Sees("("))
        {
            Token open = Advance();
            Node inner = Terms();
            Close(open, ")");
            return inner;
        }

        return current.Kind switch
        {
            TokenKind.Number => graph.Constant(Advance().Value),
            TokenKind.Name => Named(Advance()),
            TokenKind.End when previous.End == 0 => throw Error(current, "The formula is empty.", "Write the function to minimise, such as (x-1)^2."),
            TokenKind.End => throw Error(current, "The formula ends too soon.", $"Put a value after '{Spelling(previous)}', or remove it."),
            _ => throw Error(current, $"A value is missing before '{Spelling(current)}'.", Sees("[") ? "Group with round brackets." : "Put a number, a name or a bracket here, or remove the extra sign."),
        };
    }

    private Node Named(Token name)
    {
        if (Functions.Find(name.Text) is { } operation)
        {
            Token open = Expect("(", name);
            return operation is Operation.Sum or Operation.Product ? Range(name, open, operation) : Call(name, open, operation);
        }

        if (Sees("("))
        {
            throw Error(name, $"There is no function '{Spelling(name)}'.", Functions.CureForUnknown(Spelling(name)));
        }

        if (Sees("["))
        {
            return Element(name);
        }

        if (name.Text == "n")
        {
            names.NoteSize(name.Position);
        }

        return Reserved(name.Text) ?? names.Variable(name, graph);
    }

    private Node? Reserved(string name) => name switch
    {
        "pi" or "π" => graph.Constant(Math.PI),
        "e" => graph.Constant(Math.E),
        "n" => graph.Size,
        _ => graph.OpenIndices.FirstOrDefault(index => index.Name == name),
    };

    private Node Element(Token name)
    {
        if (name.Text != "x")
        {
            throw Error(name, $"Only x takes an index, not '{Spelling(name)}'.", "Write x[...], or use plain names such as b1 and b2.");
        }

        Token open = Advance(), first = current;
        Node index = WholeNumber();
        Close(open, "]");
        names.NoteElement(index, first.Position);
        return graph.Element(index, first.Position);
    }

    private Node Call(Token name, Token open, Operation operation)
    {
        Node node = Terms();
        if (operation is Operation.Min or Operation.Max or Operation.Mod)
        {
            do
            {
                Expect(",", name);
                node = graph.Apply(operation, node, Terms());
            }
            while (operation != Operation.Mod && Sees(","));
        }
        else
        {
            node = graph.Apply(operation, node);
        }

        if (Sees(","))
        {
            throw Error(current, $"{name.Text} has too many arguments.", $"Write it as in {Functions.Example(name.Text)}; decimals take a point.");
        }

        Close(open, ")");
        return node;
    }

    private Node Range(Token name, Token open, Operation operation)
    {
        Token index = current.Kind == TokenKind.Name ? Advance() : throw Malformed("the name of an index", name);
        Expect("=", name);
        if (Reserved(index.Text) is not null || Functions.Find(index.Text) is not null)
        {
            throw Error(index, $"The name '{Spelling(index)}' is already in use.", "Give the index another name.");
        }

        if (graph.OpenIndices.Count == Limits.NestedRanges)
        {
            throw Error(name, Invariant($"Sums and products are nested deeper than the limit of {Limits.NestedRanges} levels."), "Close the earlier ones first.");
        }

        Node first = WholeNumber();
        Expect("..", name);
        Node last = WholeNumber();
        Expect(",", name);
        graph.OpenRange(index.Text);
        Node term = Terms();
        Close(open, ")");
        return graph.CloseRange(operation, first, last, term, name.Position);
    }

    private Node WholeNumber()
    {
        Token first = current;
        Node node = Terms();
        return node.IsPlain
            ? node
            : throw Error(first, "An index or the end of a range cannot depend on a variable or hold a sum.", "Use numbers, n, and the index of a sum or product that encloses this place, as in sum(i=1..n, x[i]).");
    }

    private void Close(Token open, string bracket)
    {
        if (!Takes(bracket))
        {
            throw current.Kind == TokenKind.End ? Error(open, $"This '{open.Text}' is never closed.", $"Add the missing '{bracket}'.")
                : Sees(")") || Sees("]") ? Error(current, $"This '{current.Text}' does not match the '{open.Text}' before it.", $"Close that with '{bracket}'.")
                : Unexpected();
        }
    }

    private Token Expect(string symbol, Token function) => Sees(symbol) ? Advance() : throw Malformed($"'{symbol}'", function);

    private FormulaException Malformed(string wanted, Token function) =>
        Error(current, $"{function.Text} needs {wanted} here.", $"Write it as in {Functions.Example(function.Text)}.");

    // What stands after a complete value, where only an operator could.
    private FormulaException Unexpected() => current switch
    {
        { Text: ")" or "]" } => Error(current, $"This '{current.Text}' closes nothing.", "Remove it, or add the opening bracket."),
        { Text: "," } => Error(current, "A comma cannot stand here.", "Write decimals with a point, as in 1.5."),
        { Text: "=" } => Error(current, "A formula has no '='.", "Write only the expression to minimise; for an equation a = b, that is (a - b)^2."),
        { Text: ".." } => Error(current, "A range cannot stand here.", $"Write it as in {Functions.Example("sum")}."),
        { Text: "^" } or { Kind: TokenKind.Superscript } => Error(current, "A raised exponent cannot be raised again.", "Add brackets to show the order."),
        _ => Error(current, $"An operator is missing before '{Spelling(current)}'.", $"For a product, write {Spelling(previous)}*{Spelling(current)}."),
    };

    private FormulaException Error(Token token, string problem, string cure) => FormulaException.At(text, token.Position, problem, cure);

    private string Spelling(Token token) => text[token.Position..Math.Min(token.End, token.Position + 40)];

    private bool Sees(string symbol) => current.Kind == TokenKind.Symbol && current.Text == symbol;

    private bool Takes(string symbol) => Sees(symbol) && Advance().Kind == TokenKind.Symbol;

    private Token Advance()
    {
        (previous, current) = (current, lexer.Next());
        return previous;
    }
}
