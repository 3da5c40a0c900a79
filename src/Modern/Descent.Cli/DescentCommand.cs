using System.CommandLine;
using Descent.Cli.Charts;
using Descent.Cli.Legacy;
using Descent.Cli.Solving;
using Descent.Cli.Studies;

namespace Descent.Cli;

internal static class DescentCommand
{
    public static int Invoke(string[] args, Terminal terminal)
    {
        var root = new RootCommand("Minimises nonlinear functions. Exit codes: 0 converged, 1 stopped short, 2 bad input.")
        {
            new SolveCommand(terminal),
            new RunCommand(terminal),
            new DiffCommand(terminal),
            new CompareCommand(terminal),
            new PlotCommand(terminal),
            new ListCommand(terminal),
        };
        ParseResult parsed = root.Parse(args is [] ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            if (parsed.Errors.Count > 0)
            {
                throw new BadInputException(Describe(parsed));
            }

            return parsed.Invoke(new InvocationConfiguration { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false });
        }
        catch (Exception problem) when (problem is BadInputException or ArgumentException or FormatException or IOException or UnauthorizedAccessException)
        {
            terminal.Error.WriteLine($"error: {problem.PlainMessage()}");
            return ExitCode.BadInput;
        }
        catch (OutOfMemoryException)
        {
            terminal.Error.WriteLine("error: There is not enough memory for a problem of this size.");
            return ExitCode.BadInput;
        }
    }

    /// <summary>The message without the name of a C# parameter.</summary>
    public static string PlainMessage(this Exception problem) =>
        problem is ArgumentException { ParamName: { } name } ? problem.Message.Replace($" (Parameter '{name}')", "", StringComparison.Ordinal) : problem.Message;

    private static string Describe(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        string help = $"See 'descent {(command is RootCommand ? "" : command.Name + " ")}--help'.";
        if (parsed.UnmatchedTokens is [var token, ..])
        {
            IEnumerable<string> known = command.Subcommands.Select(sub => sub.Name).Concat(command.Options.Select(option => option.Name));
            return $"'{token}' is not understood here.{Spelling.Suggestion(token, known)} {help}";
        }

        return $"{parsed.Errors[0].Message} {help}";
    }
}
