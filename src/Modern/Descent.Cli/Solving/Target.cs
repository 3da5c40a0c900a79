using Descent.Cli.Options;
using Descent.Formulas;
using Descent.Numerics;
using Descent.Problems;

namespace Descent.Cli.Solving;

/// <summary>The function that a request names, at its size: a built-in problem or a formula.</summary>
/// <param name="Name">What tables and charts call it.</param>
/// <param name="Size">The number of variables.</param>
/// <param name="CreateObjective">Makes the objective for one thread.</param>
/// <param name="Problem">The built-in problem, if it is one.</param>
/// <param name="FormulaText">The formula, if it is one.</param>
/// <param name="Variables">The names of a formula's variables.</param>
internal sealed record Target(string Name, int Size, Func<IObjective> CreateObjective, TestProblem? Problem, string? FormulaText, IReadOnlyList<string>? Variables)
{
    private const int MostVariables = 1_000_000_000, LongestName = 48;

    public static Target Of(Request request)
    {
        if (ObjectiveFlags.Sources.Count(request.Has) != 1)
        {
            string sources = string.Join<Flag>(", ", ObjectiveFlags.Sources);
            throw new BadInputException($"Say what to minimise with exactly one of {sources}.");
        }

        int? given = (int?)request.Whole(ObjectiveFlags.Size, 1, MostVariables);
        int? implied = VariableFlags.All
            .Select(flag => ValueList.ImpliedSize(flag.ToString(), request[flag]))
            .FirstOrDefault(size => size is not null);
        MemoryCheck.RequireRun(given ?? 0, $"--size {request[ObjectiveFlags.Size]}");
        return request[ObjectiveFlags.Problem] is { } name
            ? OfProblem(name, given, implied)
            : OfFormula(request, given, implied);
    }

    private static Target OfProblem(string name, int? given, int? implied)
    {
        TestProblem problem = Spelling.Choose("problem", name, TestProblems.All, problem => problem.Name);
        int size = given ?? (implied is { } length && problem.Sizes.Allows(length) ? length : problem.DefaultSize);
        return new Target(problem.Name, size, () => problem.Create(size), problem, null, null);
    }

    private static Target OfFormula(Request request, int? given, int? implied)
    {
        string text = request[ObjectiveFlags.Formula] ?? TextFile.Read("--formula-file", request[ObjectiveFlags.FormulaFile]!);
        var formula = Formula.Parse(text);
        int size = given ?? formula.Size ?? implied
            ?? throw new BadInputException("The formula does not tell how many variables it has. Give --size, or a --start with a value for each.");
        string name = Path.GetFileName(request[ObjectiveFlags.FormulaFile]) ?? string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        return new Target(name.Length > LongestName ? name[..(LongestName - 3)] + "..." : name, size, () => formula.Create(size), null, text, formula.Variables(size));
    }
}
