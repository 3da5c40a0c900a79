using System.CommandLine;
using Descent.Classic;
using Descent.Cli.Options;
using Descent.Cli.Output;
using LegacyPort.Running;
using static System.FormattableString;

namespace Descent.Cli.Legacy;

internal sealed class DiffCommand : FlagCommand
{
    private const int Identical = 0, Different = 1;

    private static readonly Flag Fix = Flag.Repeated(
        "fix", "name", "Swap an old behaviour for its correction; may be repeated. 'all' is 'descent run'.");

    private static readonly Flag ListFixes = Flag.Switch("list", "Explain the fixes.");

    private readonly Terminal terminal;
    private readonly Argument<string> file = RunCommand.InputFile();

    public DiffCommand(Terminal terminal)
        : base(
            "diff",
            "Run the port and the engine side by side. Exits 0 if they are identical, 1 if they part.",
            [Fix, ListFixes])
    {
        this.terminal = terminal;
        Add(file);
    }

    protected override int Run(Request request, ParseResult parsed) =>
        request.IsOn(ListFixes) ? List() : Diff(parsed.GetRequiredValue(file), FixCatalog.Parse(request.All(Fix)));

    private static string Ending(string how, long iterations, long evaluations, double value, double gradientNorm) =>
        Invariant($"{how} after {iterations} iterations and {evaluations} evaluations: f = {value:G6}, gradient norm {gradientNorm:G3}");

    private int List()
    {
        foreach ((Fixes name, string old, string corrected) in FixCatalog.All)
        {
            terminal.Out.WriteLine($"{name.Hyphenated(),-13}old:   {old}");
            terminal.Out.WriteLine($"{"",-13}fixed: {corrected}");
        }

        return ExitCode.Success;
    }

    private int Diff(string path, Fixes fixes)
    {
        var problem = OldProblem.Read(path, fixes, withPort: true, terminal);
        try
        {
            SideBySide runs = LiveStatus.While(terminal, () => SideBySide.Run(problem, fixes, terminal.Interrupt), () => "comparing (Ctrl-C stops)");
            terminal.Interrupt.ThrowIfCancellationRequested();
            Report(runs, problem.Input.Tolerance);
            return runs.Parting is null ? Identical : Different;
        }
        catch (OperationCanceledException)
        {
            terminal.Error.WriteLine("Interrupted before both runs had ended.");
            return ExitCode.StoppedShort;
        }
    }

    private void Report(SideBySide runs, double squaredTolerance)
    {
        (RunResult port, Result engine, Parting? parting) = runs;
        if (parting is null)
        {
            terminal.Out.WriteLine(Invariant($"The port and the engine are identical, bit for bit, in all {engine.Iterations} iterations."));
        }
        else
        {
            static string Shown(double? value) => value is { } known ? $"f = {Numbers.Exact(known)}" : "has ended";
            terminal.Out.WriteLine(Invariant($"They part at iteration {parting.Iteration}{(parting.PortValue.Equals(parting.EngineValue) ? ", in the point but not in the value" : "")}:"));
            terminal.Out.WriteLine($"  port:   {Shown(parting.PortValue)}");
            terminal.Out.WriteLine($"  engine: {Shown(parting.EngineValue)}");
        }

        string portEnd = port.End != RunEnd.Finished ? port.End.Hyphenated() : port.GNorm <= squaredTolerance ? "converged" : "stopped short";
        terminal.Out.WriteLine("How they end:");
        terminal.Out.WriteLine($"  port:   {Ending(portEnd, port.Iterations, port.Evaluations, port.Criterion, Math.Sqrt(port.GNorm))}");
        terminal.Out.WriteLine($"  engine: {Ending(engine.Status.Hyphenated(), engine.Iterations, engine.Evaluations, engine.Value, engine.GradientNorm)}");
    }
}
