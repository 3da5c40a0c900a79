using System.Globalization;

namespace Descent.Cli.Tests.Programs;

/// <summary>A shell script to minimise, in a folder of its own, which is also its working folder.</summary>
internal sealed class Script : IDisposable
{
    /// <summary>Notes the call, and prints a bowl with its minimum at (1, -2).</summary>
    public const string Bowl = """
        echo "$1 $2" >> calls
        awk -v x="$1" -v y="$2" 'BEGIN { printf "%.17g\n", (x - 1)^2 + 3 * (y + 2)^2 }'
        """;

    /// <summary>Starts a child, and a grandchild whose parent exits at once, and notes all their numbers.</summary>
    public const string StartFamily = """
        (sleep 60 & echo $! >> family)
        sleep 60 &
        echo $! $$ >> family
        """;

    private readonly TemporaryFolder folder = new();

    public Script(string text) =>
        Command = $"sh '{folder.Write("my script.sh", $"cd '{folder.Path}'\nexport LC_ALL=C\n{text}\n")}'";

    public string Command { get; }

    public string[] Calls => Lines("calls");

    /// <summary>The processes of <see cref="StartFamily"/> that are still running.</summary>
    public IEnumerable<int> Survivors => Lines("family")
        .SelectMany(line => line.Split(' '))
        .Select(number => int.Parse(number, CultureInfo.InvariantCulture))
        .Where(IsRunning);

    public string PathOf(string name) => folder.PathOf(name);

    public string[] Lines(string name) => File.Exists(PathOf(name)) ? File.ReadAllLines(PathOf(name)) : [];

    public Invocation Solve(string flags, params string[] more) =>
        Invocation.Of($"solve --json {flags}", [.. more, "--command", Command]);

    public void Dispose() => folder.Dispose();

    // A process that has been killed stays in the table, in state Z, until something collects it.
    private static bool IsRunning(int process)
    {
        try
        {
            return !File.ReadAllText(FormattableString.Invariant($"/proc/{process}/stat")).Contains(") Z ");
        }
        catch (IOException)
        {
            return false;
        }
    }
}
