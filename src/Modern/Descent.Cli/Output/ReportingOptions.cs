using System.CommandLine;
using Descent.Cli.Charts;

namespace Descent.Cli.Output;

/// <summary>--json and --trace, and the watched run that every solving command makes.</summary>
internal sealed class ReportingOptions
{
    private readonly Terminal terminal;
    private readonly Option<bool> json = new("--json") { Description = "Print one JSON object and nothing else." };
    private readonly Option<string> trace = new("--trace") { Description = "Write every iteration to a CSV file.", HelpName = "out.csv" };

    public ReportingOptions(Command command, Terminal terminal)
    {
        this.terminal = terminal;
        command.Add(trace);
        command.Add(json);
    }

    public string? TracePath(ParseResult parsed) => parsed.GetValue(trace);

    /// <summary>Runs with the trace and the status line attached.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="inputFile">A file that the trace must not replace.</param>
    /// <param name="solve">Makes the run with the observer that it is given.</param>
    public Result Watch(ParseResult parsed, string? inputFile, Func<Action<Progress>?, Result> solve)
    {
        string? path = TracePath(parsed);
        OutputPath.Check(trace.Name, path, inputFile);
        using TraceWriter? writer = path is null ? null : new TraceWriter(path);
        (long Iteration, double Value, double Norm) latest = (0, double.NaN, double.NaN);
        Action<Progress>? observer = writer is null ? null : progress => writer.Write(TraceRow.Of(progress));
        if (terminal.ShowsProgress)
        {
            observer += progress => latest = (progress.Iteration, progress.Value, progress.GradientNorm);
        }

        return LiveStatus.While(
            terminal,
            () => solve(observer),
            () => FormattableString.Invariant($"iteration {latest.Iteration}, f {latest.Value:G8}, gradient norm {latest.Norm:G3} (Ctrl-C stops)"));
    }

    /// <returns>The exit code.</returns>
    public int Print(ParseResult parsed, Result result, IReadOnlyList<string>? variables = null) =>
        ResultOutput.Print(terminal.Out, result, variables, parsed.GetValue(json));
}
