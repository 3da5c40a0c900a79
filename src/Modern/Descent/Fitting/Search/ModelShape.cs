using Descent.Fitting.Solving;
using Descent.Formulas;

namespace Descent.Fitting.Search;

/// <summary>The parts of a model, and the roles of their parameters, as far as its formula shows them.</summary>
internal sealed class ModelShape
{
    /// <param name="problem">The fit.</param>
    /// <param name="parts">Every part of its formula, or none if it has no formula.</param>
    public ModelShape(FitProblem problem, Expression[] parts)
    {
        int[] nonlinear = problem.Nonlinear;
        Expression[] sums = Array.FindAll(parts, part => part.Operation == Operation.Add);
        IEnumerable<Expression> terms = sums.SelectMany(sum => sum.Operands).Where(term => term.DependsOnRow);
        IEnumerable<Expression> factors = parts
            .Where(part => part.Operation == Operation.Multiply)
            .SelectMany(product => product.Operands);
        IEnumerable<int[]> pairs = parts.Length > 0 ? [] : nonlinear.Zip(nonlinear.Skip(1), (a, b) => new[] { a, b });
        IEnumerable<int[]> singles = nonlinear.Select(j => new[] { j });

        Terms = Distinct(parts.Length > 0 ? terms.Select(NonlinearIn) : singles);
        Groups = Distinct([.. Terms, .. factors.Select(NonlinearIn), .. pairs, .. singles]);
        Groups.RemoveAll(group => group.Length == nonlinear.Length);
        Angles = [.. parts.Where(part => part.IsPeriodic && part.DependsOnRow).Select(wave => wave.Operands[0])];
        Centres =
        [
            .. sums
                .Where(sum => sum.Operands.Any(term => term.DependsOnRow && term.Parameters.Length == 0))
                .SelectMany(sum => sum.Operands)
                .Where(term => term.Operation == Operation.Parameter)
                .SelectMany(NonlinearIn),
        ];

        int[] NonlinearIn(Expression part) => Array.FindAll(part.Parameters, nonlinear.Contains);
    }

    /// <summary>The nonlinear parameters of each added term, in the order typed. Like terms may trade places.</summary>
    public List<int[]> Terms { get; }

    /// <summary>Sets of nonlinear parameters that are worth guessing afresh while the rest stay.</summary>
    public List<int[]> Groups { get; }

    /// <summary>The arguments of periodic functions.</summary>
    public Expression[] Angles { get; }

    /// <summary>The parameters that shift a predictor, as in x - m.</summary>
    public HashSet<int> Centres { get; }

    private static List<int[]> Distinct(IEnumerable<int[]> sets) =>
        [.. sets.Where(set => set.Length > 0).DistinctBy(set => string.Join(' ', set.Order()))];
}
