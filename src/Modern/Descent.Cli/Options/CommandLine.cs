using System.CommandLine;

namespace Descent.Cli.Options;

/// <summary>
/// Reads the arguments, with the spellings that a study file allows, and runs the command that they name.
/// </summary>
internal static class CommandLine
{
    private const string HelpFlag = "--help";
    private const string EndOfFlags = "--";

    public static int Invoke(RootCommand root, string[] args, Terminal terminal)
    {
        // An argument that begins with @ is an ordinary one, not the name of a file of further arguments.
        var configuration = new ParserConfiguration { ResponseFileTokenReplacer = null };
        ParseResult parsed = root.Parse(Respelt(root, args), configuration);
        if (parsed.Errors.Count > 0)
        {
            Command command = parsed.CommandResult.Command;
            throw parsed.UnmatchedTokens is [var token, ..]
                ? NotUnderstood(command, token)
                : new BadInputException($"{parsed.Errors[0].Message} {WhereHelpIs(command)}");
        }

        return parsed.Invoke(new InvocationConfiguration
        {
            Output = terminal.Out,
            Error = terminal.Error,
            EnableDefaultExceptionHandler = false,
        });
    }

    /// <summary>
    /// The arguments with each flag in its usual spelling, and yes or no after a switch as true or false.
    /// </summary>
    private static List<string> Respelt(RootCommand root, string[] args)
    {
        if (args is [])
        {
            return [HelpFlag];
        }

        Command? command = root.Subcommands.FirstOrDefault(candidate => candidate.Name == args[0]);
        if (command is null || args.Contains(HelpFlag))
        {
            return [.. args];
        }

        List<string> respelt = [];
        Queue<string> rest = new(args);
        while (rest.TryPeek(out string? next) && next != EndOfFlags)
        {
            if (next.StartsWith("--", StringComparison.Ordinal))
            {
                respelt.AddRange(TakeFlag(command, rest));
            }
            else
            {
                respelt.Add(rest.Dequeue());
            }
        }

        return [.. respelt, .. rest];
    }

    private static string[] TakeFlag(Command command, Queue<string> rest)
    {
        string[] nameAndValue = rest.Dequeue().Split(['=', ':'], 2);
        Option option = Find(command, nameAndValue[0]) ?? throw NotUnderstood(command, nameAndValue[0]);
        string? attached = nameAndValue.ElementAtOrDefault(1);
        if (option is Option<bool>)
        {
            // Any other word after a switch is an argument of its own, such as the name of a file.
            bool answerFollows = rest.TryPeek(out string? next) && Spelling.AsYesOrNo(next) is not null;
            string answer = attached ?? (answerFollows ? rest.Dequeue() : "yes");
            return [option.Name, Spelling.YesOrNo(option.Name, answer).ToString()];
        }

        if (attached is not null)
        {
            return [$"{option.Name}={attached}"];
        }

        return rest.TryDequeue(out string? value) ? [option.Name, value] : [option.Name];
    }

    // The exact name comes first, because a command may have both --seed and --seeds.
    private static Option? Find(Command command, string typed) =>
        command.Options.FirstOrDefault(option => option.Name == typed)
        ?? command.Options.FirstOrDefault(
            option => option.Aliases.Append(option.Name).Any(name => Flag.Stem(name) == Flag.Stem(typed)));

    private static BadInputException NotUnderstood(Command command, string token)
    {
        IEnumerable<string> known = command.Subcommands.Concat<Symbol>(command.Options).Select(symbol => symbol.Name);
        return new BadInputException(
            $"'{token}' is not understood here.{Spelling.Suggestion(token, known)} {WhereHelpIs(command)}");
    }

    private static string WhereHelpIs(Command command) =>
        command is RootCommand ? "See 'descent --help'." : $"See 'descent {command.Name} --help'.";
}
