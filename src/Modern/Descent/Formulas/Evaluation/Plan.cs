namespace Descent.Formulas.Evaluation;

/// <summary>
/// The order of computation. Each node has the slot of its id, and goes to the outermost loop that can compute it,
/// so what does not depend on an index is computed once.
/// </summary>
internal sealed class Plan
{
    private readonly Dictionary<Node, List<Instruction>> bodies = [];
    private readonly Dictionary<Node, int> watches;
    private readonly double[] weights;

    public Plan(IReadOnlyList<Node> nodes, Node result, IEnumerable<Node> watched)
    {
        Nodes = nodes;
        Result = result.Id;
        watches = watched.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        bool[] needed = Node.Needed(nodes, result);
        weights = ConstantAdjoints(needed);
        List<Instruction> main = [];
        foreach (Node node in nodes.Where(node => needed[node.Id] && node.A is not null))
        {
            List<Instruction> steps = node.Scope is null ? main : BodyOf(node.Scope);
            steps.Add(Translate(node));
        }

        Main = [.. main];
    }

    public IReadOnlyList<Node> Nodes { get; }

    /// <summary>The steps outside every loop.</summary>
    public Instruction[] Main { get; }

    /// <summary>The slot of the formula's value.</summary>
    public int Result { get; }

    public int WatchCount => watches.Count;

    public int LoopCount { get; private set; }

    /// <summary>The most blocks that any <see cref="BlockBody"/> needs.</summary>
    public int BlockCount { get; private set; }

    /// <summary>Fresh slots, holding the constants and n.</summary>
    public double[] CreateSlots(int size) =>
        [.. Nodes.Select(node => node.Operation == Operation.Size ? size : node.Constant)];

    private static double ConstantOrNaN(Node? node) => node is { IsConstant: true } ? node.Constant : double.NaN;

    // A reverse sweep with NaN for all that is not constant.
    private double[] ConstantAdjoints(bool[] needed)
    {
        double[] adjoints = new double[Nodes.Count];
        adjoints[Result] = 1;
        foreach (Node node in Nodes.Reverse().Where(node => needed[node.Id]))
        {
            (double byA, double byB) = node.Operation switch
            {
                Operation.Add => (1, 1),
                Operation.Subtract => (1, -1),
                Operation.Negate => (-1, 0),
                Operation.Multiply => (ConstantOrNaN(node.B), ConstantOrNaN(node.A)),
                Operation.Divide => (1 / ConstantOrNaN(node.B), double.NaN),
                _ => (double.NaN, double.NaN),
            };
            Add(node.A, adjoints[node.Id] * byA);
            Add(node.B, adjoints[node.Id] * byB);
            Add(node.Range?.Term, double.NaN);
        }

        return adjoints;

        void Add(Node? node, double adjoint)
        {
            if (node is not null)
            {
                adjoints[node.Id] += adjoint;
            }
        }
    }

    private List<Instruction> BodyOf(Node index)
    {
        if (!bodies.TryGetValue(index, out List<Instruction>? body))
        {
            body = [];
            bodies.Add(index, body);
        }

        return body;
    }

    private Instruction Translate(Node node) => new(node.Operation, node.Id, node.A!.Id, (node.B ?? node.A).Id)
    {
        AVaries = node.A.Varies,
        BVaries = node.B is { Varies: true },
        IsPlain = node.IsPlain,
        IsConsecutive = node.Operation == Operation.Load && node.A == node.Scope && node.B!.Scope != node.Scope,
        Watch = watches.GetValueOrDefault(node, Instruction.NotWatched),
        Loop = node.Range is var (index, term) ? CreateLoop(node, index, term) : null,
    };

    private Loop CreateLoop(Node node, Node index, Node term)
    {
        Instruction[] body = [.. BodyOf(index)];
        BlockBody? block = BlockBody.TryArrange(body, index, term);
        BlockCount = Math.Max(BlockCount, block?.BlockCount ?? 0);
        bool hasConstantWeight = node.Operation == Operation.Sum && !double.IsNaN(weights[node.Id]);
        return new Loop(LoopCount++, index.Id, term.Id, term.Varies, body)
        {
            Weight = hasConstantWeight ? weights[node.Id] : null,
            Block = block,
        };
    }
}
