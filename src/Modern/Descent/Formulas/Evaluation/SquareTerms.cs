namespace Descent.Formulas.Evaluation;

/// <summary>Recognises a least-squares fit: a weighted sum of squares, perhaps under a root or a logarithm.</summary>
internal static class SquareTerms
{
    /// <summary>Marks the squares by id; none if anything else in the sum varies.</summary>
    public static bool[] Find(IReadOnlyList<Node> nodes, Node result)
    {
        bool[] squares = new bool[nodes.Count], seen = new bool[nodes.Count];
        var pending = new Stack<Node?>([WithoutOuterFunctions(result)]);
        while (pending.TryPop(out Node? node))
        {
            if (node is not { Varies: true } || seen[node.Id])
            {
                continue;
            }

            seen[node.Id] = true;
            if (node.Operation == Operation.Square)
            {
                squares[node.Id] = true;
            }
            else if (IsLinear(node))
            {
                pending.Push(node.Range?.Term ?? node.A);
                pending.Push(node.B);
            }
            else
            {
                return new bool[nodes.Count];
            }
        }

        return squares;
    }

    private static bool IsLinear(Node node) => node.Operation switch
    {
        Operation.Add or Operation.Subtract or Operation.Negate or Operation.Sum => true,
        Operation.Multiply => !node.A!.Varies || !node.B!.Varies,
        Operation.Divide => !node.B!.Varies,
        _ => false,
    };

    private static Node WithoutOuterFunctions(Node node) => node.Operation is Operation.Sqrt or Operation.Log or Operation.Log10 ? node.A! : node;
}
