namespace Descent.Formulas.Syntax;

/// <summary>One comparison in the text, which gives a constraint for each value of the indices around it.</summary>
/// <param name="Text">The comparison as it was typed.</param>
/// <param name="Value">The left side minus the right, or the middle of a chain between two numbers.</param>
/// <param name="Limits">What the value may be.</param>
/// <param name="Indices">The indices, each as a <see cref="Operation.Constraint"/> node to read it from.</param>
internal sealed record Comparison(string Text, Node Value, Interval Limits, Node[] Indices);

/// <summary>
/// Reads constraints.
/// <code>
/// constraints = {["subject" "to" [":"]] constraint (";" | line break)}
/// constraint  = "for" "(" index "=" first ".." last "," constraint {";" constraint} ")"
///             | expression relation expression {relation expression}
/// </code>
/// Their values are added into one <see cref="Total"/>, so that one sweep computes or differentiates them all.
/// </summary>
internal sealed class ConstraintParser(Graph graph, INames names)
{
    private readonly List<Comparison> comparisons = [];
    private Totals totals = new(graph.Constant(0), graph.Constant(0));

    public IReadOnlyList<Comparison> Comparisons => comparisons;

    /// <summary>The sum of every constraint's value.</summary>
    public Node Total => totals.OfValues;

    /// <summary>The sum of every constraint's indices.</summary>
    public Node TotalOfIndices => totals.OfIndices;

    public static bool SeesHeading(TokenReader tokens) =>
        tokens.Current.Text.Equals("subject", StringComparison.OrdinalIgnoreCase)
        && tokens.Next.Text.Equals("to", StringComparison.OrdinalIgnoreCase);

    public void Read(IEnumerable<Source> sources)
    {
        foreach (Source source in sources)
        {
            Read(new TokenReader(source));
        }
    }

    /// <summary>Reads one or more constraints, to the end of the text.</summary>
    public void Read(TokenReader tokens)
    {
        var expressions = new ExpressionParser(tokens, graph, names);
        do
        {
            SkipHeading(tokens);
            totals = Add(totals, Constraint(tokens, expressions));
            bool isSeparated = tokens.AtEnd || tokens.Takes(";") || tokens.AtStartOfLine || SeesHeading(tokens);
            if (!isSeparated)
            {
                throw tokens.Sees(",") || tokens.Sees("and") ? WrongSeparator(tokens) : tokens.Unexpected();
            }
        }
        while (!tokens.AtEnd);
    }

    private static void SkipHeading(TokenReader tokens)
    {
        if (SeesHeading(tokens))
        {
            tokens.Advance();
            tokens.Advance();
            tokens.Takes(":");
        }
    }

    private static FormulaException WrongSeparator(TokenReader tokens) => tokens.Error(
        $"'{tokens.Current.Text}' cannot stand here.",
        "Separate constraints with ';' or a line break, and write decimals with a point.");

    private static bool SeesRelation(TokenReader tokens) => tokens.Current.Text switch
    {
        "<=" or ">=" or "=" or "==" => true,
        "<" or ">" => throw tokens.Error(
            $"A constraint cannot be strict, as '{tokens.Current.Text}' is: a minimum often lies on the boundary.",
            $"Write {tokens.Current.Text}=."),
        "!=" => throw tokens.Error("A constraint cannot say 'is not equal to'.", "Use <=, >= or =."),
        _ => false,
    };

    private Totals Constraint(TokenReader tokens, ExpressionParser expressions)
    {
        if (tokens.AtEnd)
        {
            throw tokens.Error("A constraint is missing.", "Write one such as x + y <= 1.");
        }

        return tokens.Sees("for") && tokens.Next.Text == "(" ? Family(tokens, expressions) : Chain(tokens, expressions);
    }

    private Totals Family(TokenReader tokens, ExpressionParser expressions)
    {
        Token keyword = tokens.Advance();
        Token open = tokens.Advance();
        RangeHeading heading = expressions.Heading(keyword);
        Node index = graph.OpenIndex(heading.Index);
        Totals members = Constraint(tokens, expressions);
        while (tokens.Takes(";"))
        {
            members = Add(members, Constraint(tokens, expressions));
        }

        graph.CloseIndex();
        tokens.Close(open);
        return new Totals(SumOver(members.OfValues), SumOver(members.OfIndices));

        Node SumOver(Node term) =>
            graph.Range(Operation.Sum, index, heading.First, heading.Last, term, tokens.PlaceOf(keyword));
    }

    private Totals Chain(TokenReader tokens, ExpressionParser expressions)
    {
        List<Side> sides = [ReadSide(tokens, expressions, relation: "")];
        if (!SeesRelation(tokens))
        {
            bool hasEnded = tokens.AtEnd || tokens.Sees(";") || tokens.Sees(")") || tokens.AtStartOfLine;
            throw hasEnded ? NoRelation(sides[0].Place) : tokens.Unexpected();
        }

        // Otherwise a line such as `-x <= 1` would be read as more of the line before it.
        tokens.EndsWithLine = true;
        while (SeesRelation(tokens))
        {
            sides.Add(ReadSide(tokens, expressions, tokens.Advance().Text));
        }

        tokens.EndsWithLine = false;
        if (ConstantEnds(sides) is { } limits)
        {
            return Row(sides[0], sides[2], sides[1].Value, limits);
        }

        return sides.Zip(sides.Skip(1), Link).Aggregate(Add);
    }

    private Totals Link(Side left, Side right)
    {
        double lower = right.Relation == "<=" ? double.NegativeInfinity : 0;
        double upper = right.Relation == ">=" ? double.PositiveInfinity : 0;
        return Row(left, right, graph.Apply(Operation.Subtract, left.Value, right.Value), new Interval(lower, upper));
    }

    private Totals Row(Side first, Side last, Node function, Interval limits)
    {
        if (!function.Varies)
        {
            throw first.Place.Error("This constraint has no variable.", "Use one; e, pi and n are constants.");
        }

        string typed = first.Place.Source.Text[first.Place.Offset..last.End];
        Node value = graph.Constraint(function);
        Node[] indices = [.. graph.OpenIndices.Select(graph.Constraint)];
        comparisons.Add(new Comparison(OnOneLine(typed), value, limits, indices));
        return new Totals(value, indices.Aggregate(graph.Constant(0), Add));
    }

    private static Side ReadSide(TokenReader tokens, ExpressionParser expressions, string relation)
    {
        Place place = tokens.PlaceOf(tokens.Current);
        Node value = expressions.Expression();
        return new Side(relation, value, place, tokens.Previous.End);
    }

    /// <summary>The limits of a chain such as 1 &lt;= x + y &lt;= 2, which is one constraint.</summary>
    private static Interval? ConstantEnds(List<Side> sides)
    {
        if (sides is not [{ Value.IsConstant: true }, _, { Value.IsConstant: true }])
        {
            return null;
        }

        double first = sides[0].Value.Constant;
        double last = sides[2].Value.Constant;
        return (sides[1].Relation, sides[2].Relation) switch
        {
            ("<=", "<=") when first < last => new Interval(first, last),
            (">=", ">=") when first > last => new Interval(last, first),
            _ => null,
        };
    }

    private static FormulaException NoRelation(Place place) => place.Error(
        "This constraint has no <=, >= or =.",
        "Write one such as x + y <= 1. To continue a constraint on the next line, end the line with an operator.");

    private static string OnOneLine(string text)
    {
        IEnumerable<string> lines = text.ReplaceLineEndings("\n").Split('\n').Select(line => line.Split('#')[0].Trim());
        return string.Join(' ', lines.Where(line => line.Length > 0));
    }

    private Totals Add(Totals a, Totals b) => new(Add(a.OfValues, b.OfValues), Add(a.OfIndices, b.OfIndices));

    private Node Add(Node a, Node b) => graph.Apply(Operation.Add, a, b);

    /// <summary>One expression of a chain, with the relation before it.</summary>
    private sealed record Side(string Relation, Node Value, Place Place, int End);

    private sealed record Totals(Node OfValues, Node OfIndices);
}
