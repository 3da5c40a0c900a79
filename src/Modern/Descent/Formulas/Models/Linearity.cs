using System.Numerics;

namespace Descent.Formulas.Models;

/// <summary>
/// Finds parameters in which a model is affine, all together. Two parameters conflict if they meet in a product, and
/// one that stands in any other nonlinear place conflicts with itself. What is wanted is a largest set without a
/// conflict: a maximum independent set, which is found by branching. Sets of parameters are held as bits.
/// </summary>
internal sealed class Linearity
{
    // Far more than a real model needs. Beyond it the search is greedy, and the set is valid but may not be largest.
    private const int MostBranchings = 1000;

    private readonly BigInteger[] conflicts;
    private int branchings;

    private Linearity(int parameterCount) => conflicts = new BigInteger[parameterCount];

    public static int[] LargestSet(IReadOnlyList<Node> nodes, Node result, int parameterCount)
    {
        var search = new Linearity(parameterCount);
        BigInteger candidates = search.FindConflicts(nodes, result);
        return [.. Members(search.LargestWithin(candidates))];
    }

    private static BigInteger Single(int parameter) => BigInteger.One << parameter;

    private static BigInteger Without(BigInteger set, BigInteger removed) => set ^ (set & removed);

    private static IEnumerable<int> Members(BigInteger set)
    {
        for (; !set.IsZero; set &= set - 1)
        {
            yield return (int)BigInteger.TrailingZeroCount(set);
        }
    }

    /// <summary>Returns the parameters that do not conflict with themselves.</summary>
    private BigInteger FindConflicts(IReadOnlyList<Node> nodes, Node result)
    {
        bool[] needed = Node.Needed(nodes, result);
        var parametersOf = new BigInteger[nodes.Count];
        BigInteger nonlinear = 0;
        foreach (Node node in nodes.Where(node => needed[node.Id] && node.Varies))
        {
            BigInteger a = node.A is null ? Single(node.Number) : parametersOf[node.A.Id];
            BigInteger b = node.B is null ? 0 : parametersOf[node.B.Id];
            parametersOf[node.Id] = a | b;
            nonlinear |= node.Operation switch
            {
                Operation.Parameter or Operation.Add or Operation.Subtract or Operation.Negate => 0,
                Operation.Multiply => a & b,
                Operation.Divide => b,
                Operation.When or Operation.Unless => a,
                _ => a | b,
            };
            if (node.Operation == Operation.Multiply && !a.IsZero && !b.IsZero)
            {
                AddConflicts(a, b);
                AddConflicts(b, a);
            }
        }

        return Without(parametersOf[result.Id], nonlinear);
    }

    private void AddConflicts(BigInteger parameters, BigInteger others)
    {
        foreach (int parameter in Members(parameters))
        {
            conflicts[parameter] |= others;
        }
    }

    private BigInteger LargestWithin(BigInteger candidates)
    {
        BigInteger chosen = 0;
        while (!candidates.IsZero)
        {
            // Some largest set holds a parameter that has at most one conflict.
            int freest = Members(candidates).MinBy(Degree);
            if (Degree(freest) > 1 && branchings < MostBranchings)
            {
                return chosen | BranchOn(Members(candidates).MaxBy(Degree), candidates);
            }

            chosen |= Single(freest);
            candidates = Without(candidates, Single(freest) | conflicts[freest]);
        }

        return chosen;

        int Degree(int parameter) => (int)BigInteger.PopCount(conflicts[parameter] & candidates);
    }

    private BigInteger BranchOn(int parameter, BigInteger candidates)
    {
        branchings++;
        BigInteger others = Without(candidates, Single(parameter));
        BigInteger with = Single(parameter) | LargestWithin(Without(others, conflicts[parameter]));
        BigInteger without = LargestWithin(others);
        return BigInteger.PopCount(with) >= BigInteger.PopCount(without) ? with : without;
    }
}
