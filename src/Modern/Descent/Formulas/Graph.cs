namespace Descent.Formulas;

/// <summary>Builds the nodes of a formula, folding constants and sharing what is written twice.</summary>
internal sealed class Graph
{
    private readonly List<Node> nodes = [];
    private readonly List<Node> openIndices = [];
    private readonly Dictionary<long, Node> constants = [];
    private readonly Dictionary<(Operation, int, int), Node> shared = [];

    public Graph() => Size = Append(new Node(0, Operation.Size, 0) { IsPlain = true });

    public IReadOnlyList<Node> Nodes => nodes;

    public IReadOnlyList<Node> OpenIndices => openIndices;

    public Node Size { get; }

    public Node Constant(double value)
    {
        long bits = BitConverter.DoubleToInt64Bits(value);
        return constants.TryGetValue(bits, out Node? known) ? known : constants[bits] = UnsharedConstant(value);
    }

    /// <summary>A named variable: a load whose first operand is set once every name, and so their order, is known.</summary>
    public Node Variable(int position) => Share(Operation.Load, UnsharedConstant(0), Constant(0), position);

    /// <summary>x[index]. An offset from a range's index is kept apart, which shows that the terms read neighbouring variables.</summary>
    public Node Element(Node index, int position) => index switch
    {
        { Operation: Operation.Add, A: { } a, B: { } b } when IsShifted(a, b) => Share(Operation.Load, a, b, position),
        { Operation: Operation.Add, A: { } a, B: { } b } when IsShifted(b, a) => Share(Operation.Load, b, a, position),
        { Operation: Operation.Subtract, A: { } a, B: { } b } when IsShifted(a, b) => Share(Operation.Load, a, Apply(Operation.Negate, b), position),
        _ => Share(Operation.Load, index, Constant(0), position),
    };

    public Node Apply(Operation operation, Node a, Node? b = null)
    {
        if (a.IsConstant && b is null or { IsConstant: true })
        {
            return Constant(Arithmetic.Value(operation, a.Constant, b?.Constant ?? 0));
        }

        return (operation, b) switch
        {
            (Operation.Power, { IsConstant: true, Constant: 1 }) => a,
            (Operation.Power, { IsConstant: true, Constant: 2 }) => Apply(Operation.Square, a),
            (Operation.Power, { IsConstant: true, Constant: 3 }) => Apply(Operation.Multiply, Apply(Operation.Square, a), a),
            (Operation.Power, { IsConstant: true, Constant: 4 }) => Apply(Operation.Square, Apply(Operation.Square, a)),
            (Operation.Multiply, _) when a == b => Apply(Operation.Square, a),
            _ => Share(operation, a, b, 0),
        };
    }

    public void OpenRange(string name)
    {
        var index = new Node(nodes.Count, Operation.Index, 0) { Name = name, Indices = 1u << openIndices.Count, IsPlain = true };
        openIndices.Add(Append(index, scope: index));
    }

    public Node CloseRange(Operation operation, Node first, Node last, Node term, int position)
    {
        Node index = openIndices[^1];
        openIndices.RemoveAt(openIndices.Count - 1);
        return Append(new Node(nodes.Count, operation, position)
        {
            A = first,
            B = last,
            Range = (index, term),
            Indices = first.Indices | last.Indices | (term.Indices & ~index.Indices),
            Varies = term.Varies,
        });
    }

    private static bool IsShifted(Node index, Node offset) => index.Operation == Operation.Index && offset.Depth < index.Depth;

    private Node UnsharedConstant(double value) => Append(new Node(nodes.Count, Operation.Constant, 0) { Constant = value, IsPlain = true });

    private Node Share(Operation operation, Node a, Node? b, int position)
    {
        (Operation, int, int) key = (operation, a.Id, b?.Id ?? -1);
        return shared.TryGetValue(key, out Node? known) ? known : shared[key] = Append(new Node(nodes.Count, operation, position)
        {
            A = a,
            B = b,
            Indices = a.Indices | (b?.Indices ?? 0),
            Varies = operation == Operation.Load || a.Varies || b is { Varies: true },
            IsPlain = operation != Operation.Load && a.IsPlain && b is null or { IsPlain: true },
        });
    }

    private Node Append(Node node, Node? scope = null)
    {
        node.Scope = scope ?? (node.Depth == 0 ? null : openIndices[node.Depth - 1]);
        nodes.Add(node);
        return node;
    }
}
