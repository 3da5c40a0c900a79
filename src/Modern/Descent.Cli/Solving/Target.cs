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

    public static Target Of(SolveRequest request)
    {
        if (new[] { request.Problem, request.Formula, request.FormulaFile }.Count(source => source is not null) != 1)
        {
            throw new BadInputException("Say what to minimise with exactly one of --problem, --formula and --formula-file.");
        }

        int? given = request.Size is null ? null : (int)Numbers.Whole("--size", request.Size, 1, MostVariables);
        int? implied = Numbers.ImpliedSize("--start", request.Start) ?? Numbers.ImpliedSize("--lower", request.Lower) ?? Numbers.ImpliedSize("--upper", request.Upper);
        MemoryCheck.RequireRun(given ?? 0, $"--size {request.Size}");
        return request.Problem is { } name ? OfProblem(name, given, implied) : OfFormula(request, given, implied);
    }

    private static Target OfProblem(string name, int? given, int? implied)
    {
        TestProblem problem = Spelling.Choose("problem", name, TestProblems.All, problem => problem.Name);
        int size = given ?? (implied is { } length && problem.Sizes.Allows(length) ? length : problem.DefaultSize);
        return new Target(problem.Name, size, () => problem.Create(size), problem, null, null);
    }

    private static Target OfFormula(SolveRequest request, int? given, int? implied)
    {
        string text = request.Formula ?? TextFile.Read("--formula-file", request.FormulaFile!);
        var formula = Formula.Parse(text);
        int size = given ?? formula.Size ?? implied
            ?? throw new BadInputException("The formula does not tell how many variables it has. Give --size, or a --start with a value for each.");
        string name = Path.GetFileName(request.FormulaFile) ?? string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        return new Target(name.Length > LongestName ? name[..(LongestName - 3)] + "..." : name, size, () => formula.Create(size), null, text, formula.Variables(size));
    }
}
