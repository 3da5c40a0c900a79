using Descent.Formulas.Syntax;
using static System.FormattableString;

namespace Descent.Formulas.Models;

/// <summary>The names in a model: those of columns are data, and the others are parameters.</summary>
internal sealed class ModelNames(Graph graph, Func<string, bool> isColumn) : INames
{
    private readonly Dictionary<string, Node> leaves = [];

    public bool UnrollsRanges => true;

    // Dose-response curves are commonly written min + (max - min)/(...).
    public bool Claims(string name) => isColumn(name) || name is "min" or "max";

    public bool IsReserved(string name) => false;

    public Node Named(string name, Place place)
    {
        if (!leaves.TryGetValue(name, out Node? leaf))
        {
            leaf = graph.Leaf(isColumn(name) ? Operation.Column : Operation.Parameter, name, place);
            leaves.Add(name, leaf);
        }

        return leaf;
    }

    public Node Element(string name, Place place, Node index, Place indexPlace)
    {
        if (isColumn(name))
        {
            throw place.Error(
                $"The column '{name}' takes no index.",
                $"Write {name} alone: a model describes one row, and holds for each.");
        }

        if (!Ranges.IsWhole(index.Constant))
        {
            throw indexPlace.Error(Invariant($"The index {index.Constant} is not a whole number."), "Make it one.");
        }

        return Named(Invariant($"{name}[{(long)Math.Round(index.Constant)}]"), place);
    }

    /// <summary>Numbers the columns or the parameters that are needed, and returns them in order.</summary>
    public Node[] Conclude(Operation kind, bool[] needed)
    {
        IEnumerable<Node> used = leaves.Values.Where(leaf => leaf.Operation == kind && needed[leaf.Id]);
        Node[] ordered = [.. used.OrderBy(leaf => leaf.Name!, NameOrder.Instance)];
        for (int i = 0; i < ordered.Length; i++)
        {
            ordered[i].Number = i;
        }

        return ordered;
    }
}
