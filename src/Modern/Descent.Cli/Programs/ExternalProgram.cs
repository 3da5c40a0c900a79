using Descent.Cli.Options;

namespace Descent.Cli.Programs;

/// <summary>The user's program, and how it is to be run.</summary>
/// <param name="Words">The command, split into words.</param>
/// <param name="Executable">The file that its first word names.</param>
/// <param name="StaysAlive">Whether one process answers for many points.</param>
/// <param name="Timeout">The longest that one point may take.</param>
/// <param name="JournalPath">Where evaluations are kept.</param>
internal sealed record ExternalProgram(
    string[] Words, string Executable, bool StaysAlive, TimeSpan? Timeout, string? JournalPath)
{
    private const UnixFileMode AnyoneExecutes =
        UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    public string Text => CommandWords.Join(Words);

    /// <summary>The files that the command names, such as a script and its data.</summary>
    public IEnumerable<string> Files => Words.Skip(1).Prepend(Executable).Where(File.Exists);

    /// <returns>Null if the request has no --command.</returns>
    public static ExternalProgram? Of(Request request)
    {
        if (request[ProgramFlags.Command] is not { } command)
        {
            Flag[] dependent = [ProgramFlags.StayAlive, ProgramFlags.EvaluationTimeout, ProgramFlags.Journal];
            return dependent.FirstOrDefault(request.Has) is { } stray
                ? throw new BadInputException($"{stray} is for a program given with {ProgramFlags.Command}.")
                : null;
        }

        string[] words = CommandWords.Split(command);
        return new ExternalProgram(
            words,
            Locate(words[0]) ?? throw new BadInputException($"{ProgramFlags.Command}: {WhyNotFound(words[0])}"),
            request.IsOn(ProgramFlags.StayAlive),
            request.Duration(ProgramFlags.EvaluationTimeout),
            request[ProgramFlags.Journal]);
    }

    /// <summary>
    /// Finds a program as a shell does: a bare name on the PATH, anything else from the current folder.
    /// </summary>
    public static string? Locate(string name)
    {
        string[] folders = Path.GetFileName(name) == name ? ListIn("PATH") : ["."];
        string[] endings = OperatingSystem.IsWindows() ? [.. ListIn("PATHEXT"), ""] : [""];
        return folders
            .SelectMany(folder => endings.Select(ending => Path.GetFullPath(Path.Combine(folder, name + ending))))
            .FirstOrDefault(IsExecutable);
    }

    /// <summary>What to set a timer to for a limit. Timers cannot count beyond 49 days.</summary>
    public static TimeSpan TimerFor(TimeSpan? limit) =>
        limit is { TotalDays: < 49 } near ? near : System.Threading.Timeout.InfiniteTimeSpan;

    /// <summary>
    /// The program or its script, if that was saved after the journal's last row. It may have been mended or made
    /// into another function, which only the user can tell.
    /// </summary>
    public string? FileNewerThanJournal()
    {
        if (JournalPath is null || new FileInfo(JournalPath) is not { Exists: true, Length: > 0 } journal)
        {
            return null;
        }

        return Files.Take(2).FirstOrDefault(file => File.GetLastWriteTimeUtc(file) > journal.LastWriteTimeUtc);
    }

    private static string[] ListIn(string variable) =>
        Environment.GetEnvironmentVariable(variable)?.Split(Path.PathSeparator) ?? [];

    private static bool IsExecutable(string path) =>
        File.Exists(path) && (OperatingSystem.IsWindows() || (File.GetUnixFileMode(path) & AnyoneExecutes) != 0);

    private static string WhyNotFound(string name)
    {
        if (!File.Exists(name))
        {
            return $"there is no program '{name}'. The command is run without a shell.";
        }

        return IsExecutable(name)
            ? $"'{name}' is not on the PATH. For the one in this folder, write './{name}'."
            : $"'{name}' is not executable. Put its interpreter before it, as in \"python3 {name}\".";
    }
}
