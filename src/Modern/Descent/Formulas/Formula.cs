using Descent.Formulas.Evaluation;
using Descent.Formulas.Syntax;
using static System.FormattableString;

namespace Descent.Formulas;

/// <summary>A function typed as text, with exact gradients. It is immutable, so threads may share it.</summary>
public sealed class Formula
{
    private readonly string text;
    private readonly NamedVariable[] named;
    private readonly Plan plan;

    private Formula(string text)
    {
        var names = new Names(text);
        var graph = new Graph();
        Node result = new Parser(text, graph, names).ParseFormula();
        this.text = text;
        (named, Size) = names.Conclude();
        plan = new Plan(graph.Nodes, result);
    }

    /// <summary>Whether the variables are x[1] to x[n], so that the caller chooses their number.</summary>
    public bool IsIndexed => named.Length == 0;

    /// <summary>The number of variables, if the formula tells it: that of its names, or the highest of indices that are all constant.</summary>
    public int? Size { get; }

    /// <summary>Reads a formula.</summary>
    /// <exception cref="FormulaException">The text is not a formula.</exception>
    public static Formula Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return new Formula(text);
    }

    /// <summary>The names of the variables, in the order of the start, the bounds and the result.</summary>
    /// <exception cref="FormulaException">The formula names another number of variables.</exception>
    public IReadOnlyList<string> Variables(int size)
    {
        RequireSize(size);
        return IsIndexed ? [.. Enumerable.Range(1, size).Select(i => Invariant($"x[{i}]"))] : [.. named.Select(variable => variable.Name)];
    }

    /// <summary>Makes the objective for a number of variables. It keeps scratch space, so give each thread its own.</summary>
    /// <exception cref="FormulaException">An index, a range or the number of names does not suit this size.</exception>
    public IObjective Create(int size)
    {
        RequireSize(size);
        new IndexCheck(text, plan, size).Run();
        return new Evaluator(plan, size);
    }

    private void RequireSize(int size)
    {
        const int MostListed = 20;
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(size);
        if (!IsIndexed && size != named.Length)
        {
            string list = string.Join(", ", named.Take(MostListed).Select(variable => variable.Name)) + (named.Length > MostListed ? ", ..." : "");
            throw FormulaException.At(
                text,
                named[Math.Min(size, named.Length - 1)].Position,
                Invariant($"The formula has {named.Length} {(named.Length == 1 ? "variable" : "variables")} ({list}), not {size}."),
                "Give one value for each, in that order. Any name is a variable, except n, e, pi and the functions.");
        }
    }
}
