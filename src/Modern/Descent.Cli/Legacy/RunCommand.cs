using System.CommandLine;
using Descent.Classic;
using Descent.Cli.Options;
using Descent.Cli.Output;

namespace Descent.Cli.Legacy;

internal sealed class RunCommand : FlagCommand
{
    private static readonly Flag Classic =
        Flag.Switch("classic", "Iterate exactly as the old program does, faults included.");

    private readonly Terminal terminal;
    private readonly Argument<string> file = InputFile();

    public RunCommand(Terminal terminal)
        : base("run", "Solve a dedomena.txt with the corrected engine.", [Classic, ReportFlags.Trace, ReportFlags.Json])
    {
        this.terminal = terminal;
        Add(file);
    }

    public static Argument<string> InputFile() =>
        new("file") { Description = "The old program's input.", DefaultValueFactory = _ => "dedomena.txt" };

    protected override int Run(Request request, ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(file);
        Fixes fixes = request.IsOn(Classic) ? Fixes.None : Fixes.All;
        var problem = OldProblem.Read(path, fixes, withPort: false, terminal);
        new OutputGuard(path).Claim(ReportFlags.Trace.ToString(), request[ReportFlags.Trace], FileKind.Trace);

        var reporter = new Reporter(terminal, request);
        return reporter.Print(reporter.Watch(observer => problem.Solve(fixes, observer, terminal.Interrupt)));
    }
}
