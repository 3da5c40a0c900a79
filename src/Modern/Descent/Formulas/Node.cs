using System.Numerics;

namespace Descent.Formulas;

/// <summary>One value of a formula. Its operands always have lower ids.</summary>
internal sealed class Node(int id, Operation operation, int position)
{
    public int Id => id;

    public Operation Operation => operation;

    /// <summary>Where in the text it first appears.</summary>
    public int Position => position;

    public Node? A { get; init; }

    public Node? B { get; init; }

    /// <summary>The index and the term of a sum or product.</summary>
    public (Node Index, Node Term)? Range { get; init; }

    public double Constant { get; set; }

    /// <summary>The name of an index.</summary>
    public string? Name { get; init; }

    /// <summary>A bit for each enclosing index that it depends on, the outermost lowest.</summary>
    public uint Indices { get; init; }

    /// <summary>The innermost of those indices. The node is computed once for each of its values, or just once if there is none.</summary>
    public Node? Scope { get; set; }

    /// <summary>Whether it depends on a variable.</summary>
    public bool Varies { get; init; }

    /// <summary>Whether it is arithmetic on numbers, n and indices alone, as an index must be.</summary>
    public bool IsPlain { get; init; }

    public int Depth => 32 - BitOperations.LeadingZeroCount(Indices);

    public bool IsConstant => operation == Operation.Constant;
}
