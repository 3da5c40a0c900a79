using static System.FormattableString;

namespace Descent.Formulas.Syntax;

/// <summary>
/// Collects the variables of an objective and its constraints, which are either all named or all elements of x.
/// </summary>
/// <param name="graph">Where the nodes go.</param>
/// <param name="given">The names in their order, or null to take those of the text in the usual order.</param>
internal sealed class VariableNames(Graph graph, IReadOnlyList<string>? given = null) : INames
{
    private readonly OrderedDictionary<string, Node> named = [];
    private Place? firstUseOfSize;
    private double highestIndex = 1;
    private bool hasElements;
    private bool hasComputedIndex;

    public bool UnrollsRanges => false;

    public bool Claims(string name) => false;

    public bool IsReserved(string name) => name == "n";

    public Node Named(string name, Place place)
    {
        if (name == "n")
        {
            firstUseOfSize ??= place;
            return graph.Size;
        }

        if (!named.TryGetValue(name, out Node? variable))
        {
            variable = graph.Variable(place);
            named.Add(name, variable);
        }

        return variable;
    }

    public Node Element(string name, Place place, Node index, Place indexPlace)
    {
        if (name != "x")
        {
            throw place.Error(
                $"Only x takes an index, not '{name}'.",
                "Write x[...], or use plain names such as b1 and b2.");
        }

        if (index.Constant > Limits.ConstantIndex)
        {
            throw indexPlace.Error(
                Invariant($"A constant index may be at most {Limits.ConstantIndex:N0}."),
                "Count back from the end, as in x[n-1].");
        }

        hasElements = true;
        hasComputedIndex |= !index.IsConstant;
        highestIndex = double.MaxNumber(highestIndex, index.Constant);
        return graph.Element(index, indexPlace);
    }

    /// <summary>Numbers the named variables, once every text has been read.</summary>
    /// <param name="start">Where to report what concerns the whole text.</param>
    public VariableList Conclude(Place start)
    {
        if (hasElements && named.Count > 0)
        {
            (string name, Node stray) = named.GetAt(0);
            throw stray.Place.Error(
                $"'{name}' would be a named variable, and those cannot be mixed with x[...].",
                "Make it an element of x, or put it inside the sum whose index it is.");
        }

        if (hasElements)
        {
            bool isFixed = !hasComputedIndex && firstUseOfSize is null;
            return new VariableList([], isFixed ? (int)Math.Round(highestIndex) : null);
        }

        if (firstUseOfSize is { } place)
        {
            throw place.Error(
                "n is the number of elements of x, but the formula has no x[...].",
                "Write the number that you mean, or give the variable another name.");
        }

        if (named.Count == 0)
        {
            throw start.Error("The formula has no variable.", "Use a name such as x, or x[1]; e and pi are constants.");
        }

        IReadOnlyList<string> ordered = given ?? [.. named.Keys.Order(NameOrder.Instance)];
        Number(ordered);
        return new VariableList(
            [.. ordered.Select(name => (name, named.GetValueOrDefault(name)?.Place ?? start))],
            ordered.Count);
    }

    private void Number(IReadOnlyList<string> ordered)
    {
        Dictionary<string, int> places = ordered.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        foreach ((string name, Node variable) in named)
        {
            if (!places.TryGetValue(name, out int place))
            {
                throw variable.Place.Error(
                    $"There is no variable '{name}'.",
                    $"The variables are {VariableList.Listed(ordered)}.");
            }

            variable.A!.Constant = place + 1;
        }
    }
}
