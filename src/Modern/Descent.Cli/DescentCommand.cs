using System.CommandLine;
using Descent.Cli.Fitting;
using Descent.Cli.Legacy;
using Descent.Cli.Options;
using Descent.Cli.Plotting;
using Descent.Cli.Solving;
using Descent.Cli.Studies;

namespace Descent.Cli;

internal static class DescentCommand
{
    private const string Description =
        "Minimises nonlinear functions and fits models to data. "
        + "Exit codes: 0 converged, 1 stopped short, 2 bad input, 70 internal error.";

    public static int Invoke(string[] args, Terminal terminal) =>
        Failures.Report(terminal, () => CommandLine.Invoke(Root(terminal), args, terminal));

    public static RootCommand Root(Terminal terminal) => new(Description)
    {
        new SolveCommand(terminal),
        new FitCommand(terminal),
        new RunCommand(terminal),
        new DiffCommand(terminal),
        new CompareCommand(terminal),
        new PlotCommand(terminal),
        new ListCommand(terminal),
    };
}
