using static System.FormattableString;

namespace Descent.Formulas.Syntax;

internal sealed record NamedVariable(string Name, int Position, Node Node);

/// <summary>Collects the variables of a formula, which are either all named or all elements of x.</summary>
internal sealed class Names(string text)
{
    private readonly Dictionary<string, NamedVariable> named = [];
    private int? sizePosition;
    private double highestIndex = 1;
    private bool hasElements, hasComputedIndex;

    /// <summary>Orders names alphabetically, with runs of digits compared as numbers; case decides only between otherwise equal names.</summary>
    public static int Compare(string left, string right)
    {
        ReadOnlySpan<char> a = left, b = right;
        while (!a.IsEmpty && !b.IsEmpty)
        {
            int order;
            if (char.IsAsciiDigit(a[0]) && char.IsAsciiDigit(b[0]))
            {
                ReadOnlySpan<char> first = TakeNumber(ref a), second = TakeNumber(ref b);
                order = first.Length == second.Length ? first.SequenceCompareTo(second) : first.Length - second.Length;
            }
            else
            {
                order = char.ToLowerInvariant(a[0]) - char.ToLowerInvariant(b[0]);
                a = a[1..];
                b = b[1..];
            }

            if (order != 0)
            {
                return order;
            }
        }

        return a.Length == b.Length ? string.CompareOrdinal(left, right) : a.Length - b.Length;
    }

    public Node Variable(Token name, Graph graph) =>
        (named.GetValueOrDefault(name.Text) ?? (named[name.Text] = new NamedVariable(name.Text, name.Position, graph.Variable(name.Position)))).Node;

    public void NoteSize(int position) => sizePosition ??= position;

    public void NoteElement(Node index, int position)
    {
        hasElements = true;
        hasComputedIndex |= !index.IsConstant;
        highestIndex = index.Constant > highestIndex ? index.Constant : highestIndex;
        if (highestIndex > Limits.ConstantIndex)
        {
            throw FormulaException.At(text, position, Invariant($"A constant index may be at most {Limits.ConstantIndex:N0}."), "Count back from the end, as in x[n-1].");
        }
    }

    /// <summary>Numbers the named variables. Returns them in order, and the size if the formula fixes it.</summary>
    public (NamedVariable[] Named, int? Size) Conclude()
    {
        if (hasElements)
        {
            return named.Values.MinBy(variable => variable.Position) is { } stray
                ? throw FormulaException.At(text, stray.Position, $"'{stray.Name}' would be a named variable, and those cannot be mixed with x[...].", "Make it an element of x, or put it inside the sum whose index it is.")
                : ([], hasComputedIndex || sizePosition is not null ? null : (int)Math.Round(highestIndex));
        }

        if (sizePosition is { } position)
        {
            throw FormulaException.At(text, position, "n is the number of elements of x, but the formula has no x[...].", "Write the number that you mean, or give the variable another name.");
        }

        if (named.Count == 0)
        {
            throw FormulaException.At(text, 0, "The formula has no variable.", "Use a name such as x, or x[1]; e and pi are constants.");
        }

        NamedVariable[] ordered = [.. named.Values.OrderBy(variable => variable.Name, Comparer<string>.Create(Compare))];
        for (int i = 0; i < ordered.Length; i++)
        {
            ordered[i].Node.A!.Constant = i + 1;
        }

        return (ordered, ordered.Length);
    }

    private static ReadOnlySpan<char> TakeNumber(scoped ref ReadOnlySpan<char> rest)
    {
        int end = rest.IndexOfAnyExceptInRange('0', '9');
        ReadOnlySpan<char> digits = end < 0 ? rest : rest[..end];
        rest = rest[digits.Length..];
        return digits.TrimStart('0');
    }
}
