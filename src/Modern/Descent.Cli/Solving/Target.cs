using Descent.Cli.Options;
using Descent.Cli.Programs;
using Descent.Formulas;
using Descent.Numerics;
using Descent.Problems;

namespace Descent.Cli.Solving;

/// <summary>The function that a request names, at its size: a built-in problem, a formula or a program.</summary>
/// <param name="Name">What tables and charts call it.</param>
/// <param name="Size">The number of variables.</param>
/// <param name="CreateObjective">
/// Makes the objective for one thread. That of a program has no values, so checks and drawings never run it.
/// </param>
internal sealed record Target(string Name, int Size, Func<IObjective> CreateObjective)
{
    private const int MostVariables = 1_000_000_000;
    private const int LongestName = 48;

    public TestProblem? Problem { get; private init; }

    public string? FormulaText { get; private init; }

    public ExternalProgram? Program { get; private init; }

    /// <summary>The names of the variables, if they have any.</summary>
    public IReadOnlyList<string>? Variables { get; private init; }

    /// <summary>Those of --subject-to, after any that a formula holds itself.</summary>
    public IReadOnlyList<Constraint> Constraints { get; private init; } = [];

    public static Target Of(Request request)
    {
        if (ObjectiveFlags.Sources.Count(request.Has) != 1)
        {
            string sources = string.Join<Flag>(", ", ObjectiveFlags.Sources);
            throw new BadInputException($"Say what to minimise with exactly one of {sources}.");
        }

        int? given = (int?)request.Whole(ObjectiveFlags.Size, 1, MostVariables);
        MemoryCheck.RequireRun(given ?? 0, $"{ObjectiveFlags.Size} {request[ObjectiveFlags.Size]}");
        int? implied = null;
        foreach (Flag flag in VariableFlags.All)
        {
            implied ??= ValueList.ImpliedSize(flag.ToString(), request[flag]);
        }

        if (ExternalProgram.Of(request) is { } program)
        {
            return OfProgram(program, request, given ?? implied);
        }

        return request[ObjectiveFlags.Problem] is { } name
            ? OfProblem(name, request, given, implied)
            : OfFormula(request, given, implied);
    }

    private static Target OfProblem(string name, Request request, int? given, int? implied)
    {
        TestProblem problem = Spelling.Choose("problem", name, TestProblems.All, problem => problem.Name);
        int usual = implied is { } length && problem.Sizes.Allows(length) ? length : problem.DefaultSize;
        int size = given ?? usual;
        return new Target(problem.Name, size, () => problem.Create(size))
        {
            Problem = problem,
            Constraints = Formula.ParseConstraints(request.All(ObjectiveFlags.SubjectTo)),
        };
    }

    private static Target OfFormula(Request request, int? given, int? implied)
    {
        string? path = request[ObjectiveFlags.FormulaFile];
        string text = request[ObjectiveFlags.Formula] ?? TextFile.Read(ObjectiveFlags.FormulaFile.ToString(), path!);
        var formula = Formula.Parse(text, request.All(ObjectiveFlags.SubjectTo));
        int size = given ?? formula.Size ?? implied ?? throw UnknownSize("formula");
        return new Target(Shortened(Path.GetFileName(path) ?? text), size, () => formula.Create(size))
        {
            FormulaText = text,
            Variables = formula.Variables(size),
            Constraints = formula.Constraints,
        };
    }

    // A program has no names of its own, so the start, or else a bound, may give them: a=1,k=2 is two variables.
    private static Target OfProgram(ExternalProgram program, Request request, int? size)
    {
        string[]? names = null;
        if (size is null)
        {
            names = VariableFlags.All
                .Select(flag => ValueList.Names(flag.ToString(), request[flag]))
                .FirstOrDefault(assigned => assigned.Length > 0)?.Distinct().ToArray();
            bool hasOneValue = VariableFlags.All.Any(flag => request[flag] is { } text && ValueList.IsOneForAll(text));
            size = names?.Length ?? (hasOneValue ? 1 : throw UnknownSize("command"));
        }

        return new Target(Shortened(program.Text), size.Value, () => new ValueOnlyObjective(_ => double.NaN))
        {
            Program = program,
            Variables = names,
            Constraints = Formula.ParseConstraints(request.All(ObjectiveFlags.SubjectTo), names),
        };
    }

    private static BadInputException UnknownSize(string source) =>
        new($"The {source} does not tell how many variables it has. Give --size, or a --start with a value for each.");

    private static string Shortened(string text)
    {
        const string Ellipsis = "...";
        string oneLine = string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        return oneLine.Length > LongestName ? oneLine[..(LongestName - Ellipsis.Length)] + Ellipsis : oneLine;
    }
}
