using System.Text;
using LegacyPort.Command;

namespace LegacyPort.Tests;

/// <summary>What one in-process run of the command did, with the clock stopped.</summary>
internal sealed record NeuronRun(int ExitCode, string Output, string Error)
{
    public const string Dfp = "v d 4 0.0001 n c 50 100 0.1 2 0.01";

    public static NeuronRun In(
        TemporaryFolder folder, string? input, string arguments = "", Func<Surroundings, Surroundings>? adjust = null)
    {
        if (input is not null)
        {
            folder.Write("dedomena.txt", input.Replace(' ', '\n'));
        }

        using var output = new MemoryStream();
        using var error = new StringWriter();
        var surroundings = new Surroundings(folder.Path, Stream.Null, output, error)
        {
            Clock = () => 0,
            Memory = 8_000_000_000,
        };
        string[] words = arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        int code = NeuronCommand.Run(words, adjust?.Invoke(surroundings) ?? surroundings);
        string said = error.ToString().Replace(folder.Path + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);
        return new(code, Encoding.ASCII.GetString(output.ToArray()), said);
    }
}
