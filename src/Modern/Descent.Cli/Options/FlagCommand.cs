using System.CommandLine;

namespace Descent.Cli.Options;

/// <summary>
/// A command whose options are made from <see cref="Flag"/>s, and reach it as a <see cref="Request"/>.
/// </summary>
internal abstract class FlagCommand : Command
{
    private readonly List<(Flag Flag, Option Option)> declared = [];

    protected FlagCommand(string name, string description, IEnumerable<Flag> flags)
        : base(name, description)
    {
        foreach (Flag flag in flags)
        {
            Option option = OptionFor(flag);
            declared.Add((flag, option));
            Add(option);
        }

        SetAction(parsed => Run(Read(parsed), parsed));
    }

    /// <param name="request">The options that were given.</param>
    /// <param name="parsed">The command line, for the arguments that are not options.</param>
    /// <returns>The exit code.</returns>
    protected abstract int Run(Request request, ParseResult parsed);

    private static Option OptionFor(Flag flag)
    {
        Option option = flag.Kind switch
        {
            FlagKind.Switch => new Option<bool>(flag.ToString()),
            FlagKind.Repeated => new Option<string[]>(flag.ToString()) { HelpName = flag.Placeholder },
            _ => new Option<string>(flag.ToString()) { HelpName = flag.Placeholder },
        };
        option.Description = flag.Description;
        if (flag.Alias is not null)
        {
            option.Aliases.Add("--" + flag.Alias);
        }

        return option;
    }

    private Request Read(ParseResult parsed)
    {
        Request request = Request.Empty;
        foreach ((Flag flag, Option option) in declared)
        {
            if (parsed.GetResult(option) is not { Implicit: false } given)
            {
                continue;
            }

            request = option is Option<bool> onOrOff
                ? request.With(flag, parsed.GetValue(onOrOff) ? "yes" : "no")
                : request.WithAll(flag, given.Tokens.Select(token => token.Value));
        }

        return request;
    }
}
