using System.CommandLine;
using Descent.Classic;
using Descent.Cli.Output;

namespace Descent.Cli.Legacy;

internal sealed class RunCommand : Command
{
    public RunCommand(Terminal terminal)
        : base("run", "Solve a dedomena.txt with the corrected engine.")
    {
        Argument<string> file = InputFile();
        var classic = new Option<bool>("--classic") { Description = "Iterate exactly as the old program does, faults included." };
        Add(file);
        Add(classic);
        var reporting = new ReportingOptions(this, terminal);
        SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(file);
            Fixes fixes = parsed.GetValue(classic) ? Fixes.None : Fixes.All;
            var problem = OldProblem.Read(path, fixes, withPort: false, terminal);
            return reporting.Print(parsed, reporting.Watch(parsed, path, observer => problem.Solve(fixes, observer, terminal.Interrupt)));
        });
    }

    public static Argument<string> InputFile() => new("file") { Description = "The old program's input.", DefaultValueFactory = _ => "dedomena.txt" };
}
