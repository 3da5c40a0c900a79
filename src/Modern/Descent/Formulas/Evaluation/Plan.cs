namespace Descent.Formulas.Evaluation;

/// <summary>
/// The order of computation. Each node has the slot of its id, and goes to the outermost loop that can compute it,
/// so what does not depend on an index is computed once.
/// </summary>
internal sealed class Plan
{
    private readonly Dictionary<Node, List<Instruction>> bodies = [];
    private readonly double[] weights;
    private readonly bool[] residuals;

    public Plan(IReadOnlyList<Node> nodes, Node result)
    {
        Result = result.Id;
        Constants = [.. nodes.Select(node => node.Constant)];
        weights = new double[nodes.Count];
        residuals = SquareTerms.Find(nodes, result);
        bool[] used = Weigh(nodes);
        List<Instruction> main = [];
        foreach (Node node in nodes.Where(node => used[node.Id] && node.A is not null))
        {
            (node.Scope is null ? main : BodyOf(node.Scope)).Add(Translate(node));
        }

        Main = [.. main];
    }

    public Instruction[] Main { get; }

    public int Result { get; }

    public int LoopCount { get; private set; }

    /// <summary>The most slots that any <see cref="BlockBody"/> needs.</summary>
    public int BlockSlots { get; private set; }

    private double[] Constants { get; }

    /// <summary>Fresh slots, holding the constants and n, which is the first node.</summary>
    public double[] CreateSlots(int size) => [size, .. Constants.AsSpan(1)];

    private static double ConstantOrNaN(Node? node) => node is { IsConstant: true } ? node.Constant : double.NaN;

    // A reverse sweep with NaN for all that is not constant. Returns which nodes it reached.
    private bool[] Weigh(IReadOnlyList<Node> nodes)
    {
        bool[] used = new bool[nodes.Count];
        Reach(nodes[Result], 1);
        foreach (Node node in nodes.Reverse().Where(node => used[node.Id]))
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
            Reach(node.A, weights[node.Id] * byA);
            Reach(node.B, weights[node.Id] * byB);
            Reach(node.Range?.Term, double.NaN);
        }

        return used;

        void Reach(Node? node, double weight)
        {
            if (node is not null)
            {
                used[node.Id] = true;
                weights[node.Id] += weight;
            }
        }
    }

    private List<Instruction> BodyOf(Node index) => bodies.TryGetValue(index, out List<Instruction>? body) ? body : bodies[index] = [];

    private Instruction Translate(Node node) => new(node.Operation, node.Id, node.A!.Id, (node.B ?? node.A).Id)
    {
        AVaries = node.A.Varies,
        BVaries = node.B is { Varies: true },
        IsConsecutive = node.Operation == Operation.Load && node.A == node.Scope && node.B!.Scope != node.Scope,
        IsResidual = residuals[node.Id],
        Position = node.Position,
        Loop = node.Range is var (index, term) ? CreateLoop(node, index, term) : null,
    };

    private Loop CreateLoop(Node node, Node index, Node term)
    {
        Instruction[] body = [.. BodyOf(index)];
        BlockBody? block = BlockBody.TryArrange(body, index.Id, term.Id, term.Varies);
        BlockSlots = Math.Max(BlockSlots, block?.Slots ?? 0);
        return new Loop(LoopCount++, index.Name!, index.Id, term.Id, term.Varies, body)
        {
            Weight = node.Operation == Operation.Sum ? weights[node.Id] : double.NaN,
            Block = block,
        };
    }
}
