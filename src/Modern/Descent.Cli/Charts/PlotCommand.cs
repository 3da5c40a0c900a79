using System.CommandLine;
using Descent.Cli.Output;

namespace Descent.Cli.Charts;

internal sealed class PlotCommand : Command
{
    private const string DefaultFile = "convergence.svg";

    private readonly Argument<string[]> inputs = new("files") { Description = "Traces, the old program's J and cpu time files, or folders of the latter.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string> output = new("--out") { Description = $"The chart to write; {DefaultFile} if not given.", HelpName = "file.svg" };

    public PlotCommand(Terminal terminal)
        : base("plot", "Draw f against iterations and time, from traces or the old program's files.")
    {
        Add(inputs);
        Add(output);
        SetAction(parsed => Plot(parsed, terminal));
    }

    private static IEnumerable<string> Expand(string input) => !Directory.Exists(input)
        ? [OldOutputReader.ValuesFileOf(input)]
        : OldOutputReader.ValuesFilesIn(input).ToArray() is { Length: > 0 } found ? found : throw new BadInputException($"The folder '{input}' holds no J file of the old program.");

    private static Curve Read(string path, string name, int number)
    {
        string text = TextFile.Read("plot", path);
        Trace trace = TraceReader.IsTrace(path, text) ? TraceReader.Read(path, text) : OldOutputReader.Read(path, text);
        return trace.Rows.Any(row => double.IsFinite(row.Value)) ? new Curve(name, Pen.Numbered(number + 1), trace) : throw new BadInputException($"{path} holds no finite value of f.");
    }

    private void Plot(ParseResult parsed, Terminal terminal)
    {
        string[] given = parsed.GetRequiredValue(inputs), paths = [.. given.SelectMany(Expand).DistinctBy(Path.GetFullPath)];
        bool namesDiffer = paths.DistinctBy(OldOutputReader.NameOf).Count() == paths.Length;
        Curve[] curves = [.. paths.Select((path, i) => Read(path, namesDiffer ? OldOutputReader.NameOf(path) : path, i))];
        string file = parsed.GetValue(output)
            ?? (File.Exists(DefaultFile) ? throw new BadInputException($"{DefaultFile} exists. Name the chart with --out.") : DefaultFile);
        new OutputGuard([.. given, .. paths]).Claim(output.Name, file, FileKind.Chart);

        const string Subject = "Convergence";
        Chart[] others = [ConvergenceCharts.ByTime(Subject, curves), ConvergenceCharts.IntervalEnds(Subject, curves)];
        File.WriteAllText(file, Chart.Stack([ConvergenceCharts.ByIteration(Subject, curves), .. others.Where(chart => !chart.IsEmpty)]));
        terminal.Out.WriteLine($"Wrote {file}");
    }
}
