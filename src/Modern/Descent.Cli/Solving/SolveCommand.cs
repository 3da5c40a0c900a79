using System.CommandLine;
using Descent.Cli.Charts;
using Descent.Cli.Output;

namespace Descent.Cli.Solving;

internal sealed class SolveCommand : Command
{
    private const int MostRepeats = 1_000_000;

    private readonly Terminal terminal;
    private readonly Option<string> problem, formula, formulaFile, size, method, start, lower, upper;
    private readonly Option<string> tolerance, maxIterations, maxEvaluations, timeLimit, seed, noise, repeat, plot;

    // Each --NAME VALUE here stands for --set NAME=VALUE.
    private readonly Option<string>[] shorthands;
    private readonly Option<string[]> set = new("--set") { Description = "A setting of the method; may be repeated. See 'descent list'.", HelpName = "name=value" };
    private readonly Option<bool> maximize = new("--maximize", "--maximise") { Description = "Seek the highest value." };
    private readonly ReportingOptions reporting;

    public SolveCommand(Terminal terminal)
        : base("solve", "Minimise a built-in problem or a formula.")
    {
        this.terminal = terminal;
        problem = Text("--problem", "name", "A built-in problem. See 'descent list'.");
        formula = Text("--formula", "text", "A formula, such as \"(1-x)^2 + 100*(y-x^2)^2\".");
        formulaFile = Text("--formula-file", "file", "A file that holds a formula.");
        size = Text("--size", "n", "The number of variables.");
        start = Text("--start", "a,b,...", "The first point. One value stands for all, and a list ending in ',...' repeats.");
        lower = Text("--lower", "a,b,...", "Lower bounds; -inf for none.");
        upper = Text("--upper", "a,b,...", "Upper bounds; inf for none.");
        Add(maximize);
        method = Text("--method", "name", "The method; auto if not given. See 'descent list'.");
        shorthands =
        [
            Text("--line-search", "name", $"The method's line search: {MethodParameters.LineSearchNames}."),
            Text("--epsilon", "e", "The distance between close probes of dichotomous and fibonacci."),
        ];
        Add(set);
        tolerance = Text("--tolerance", "t", "The Euclidean gradient norm to reach (1e-6 if not given), or the final width of an interval.");
        maxIterations = Text("--max-iterations", "k", "Stop after this many iterations.");
        maxEvaluations = Text("--max-evaluations", "k", "Stop after this many evaluations.");
        timeLimit = Text("--time-limit", "seconds", "Stop after this long.");
        seed = Text("--seed", "k", "Seeds the random methods and the noise; 0 if not given.");
        noise = Text("--noise", "sigma", "Add normal noise of this standard deviation to every value.");
        repeat = Text("--repeat", "k", "Solve k times and report the median seconds.");
        plot = Text("--plot", "file.svg", "Draw the convergence and, for two variables, the path over the contours.");
        reporting = new ReportingOptions(this, terminal);
        SetAction(Solve);
    }

    private Option<string> Text(string name, string placeholder, string description)
    {
        var option = new Option<string>(name) { Description = description, HelpName = placeholder };
        Add(option);
        return option;
    }

    private int Solve(ParseResult parsed)
    {
        SolveRequest request = Read(parsed);
        long repeats = parsed.GetValue(repeat) is { } text ? Numbers.Whole(repeat.Name, text, 1, MostRepeats) : 1;
        var solve = PreparedSolve.From(request);
        string? plotPath = parsed.GetValue(plot);
        OutputPath.Check(plot.Name, plotPath, request.FormulaFile, reporting.TracePath(parsed));
        SolvePlot? drawing = plotPath is null ? null : new SolvePlot(solve);
        Result result = reporting.Watch(parsed, request.FormulaFile, observer => Repeat(solve, repeats, drawing is null ? observer : observer + drawing.Observe));
        int exitCode = reporting.Print(parsed, result, solve.Target.Variables);
        if (drawing is not null)
        {
            File.WriteAllText(plotPath!, drawing.ToSvg(result));
        }

        return exitCode;
    }

    // Only the first run is watched, so that writing a trace does not slow the others.
    private Result Repeat(PreparedSolve solve, long repeats, Action<Progress>? observer)
    {
        Result first = solve.Run(observer, terminal.Interrupt);
        List<TimeSpan> times = [first.Elapsed];
        while (times.Count < repeats && solve.Run(null, terminal.Interrupt) is { Status: not StopReason.Cancelled } again)
        {
            times.Add(again.Elapsed);
        }

        times.Sort();
        return first with { Elapsed = (times[(times.Count - 1) / 2] + times[times.Count / 2]) / 2 };
    }

    private SolveRequest Read(ParseResult parsed) => new()
    {
        Problem = parsed.GetValue(problem),
        Formula = parsed.GetValue(formula),
        FormulaFile = parsed.GetValue(formulaFile),
        Size = parsed.GetValue(size),
        Method = parsed.GetValue(method),
        MethodSettings = Assignments.Parse(set.Name,
        [
            .. parsed.GetValue(set) ?? [],
            .. shorthands.Where(option => parsed.GetValue(option) is not null).Select(option => $"{option.Name[2..]}={parsed.GetValue(option)}"),
        ]),
        Start = parsed.GetValue(start),
        Lower = parsed.GetValue(lower),
        Upper = parsed.GetValue(upper),
        Tolerance = parsed.GetValue(tolerance),
        MaxIterations = parsed.GetValue(maxIterations),
        MaxEvaluations = parsed.GetValue(maxEvaluations),
        TimeLimit = parsed.GetValue(timeLimit),
        Seed = parsed.GetValue(seed),
        Noise = parsed.GetValue(noise),
        Maximize = parsed.GetValue(maximize),
    };
}
