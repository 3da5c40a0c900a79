using System.Runtime.InteropServices;
using LegacyPort.Running;
using Microsoft.Extensions.Configuration;

namespace LegacyPort.Command;

/// <summary>Everything that the command takes from outside, so that tests can run many side by side.</summary>
/// <param name="Folder">What relative paths start from.</param>
/// <param name="Input">Standard input.</param>
/// <param name="Output">Standard output.</param>
/// <param name="Error">Standard error.</param>
internal sealed record Surroundings(string Folder, Stream Input, Stream Output, TextWriter Error)
{
    public bool OutputIsTerminal { get; init; }

    /// <summary>The <c>NEURON_</c> variables, without that prefix.</summary>
    public IConfiguration Variables { get; init; } = new ConfigurationBuilder().Build();

    /// <summary>Stands in for the runtime's <c>clock</c>, in seconds.</summary>
    public Func<double>? Clock { get; init; }

    public long Memory { get; init; } = SizeCheck.MachineMemory;

    public CancellationToken Interruption { get; init; }

    public static Surroundings OfThisProcess(CancellationToken interruption)
    {
        Stream input = InputWasClosed() ? Stream.Null : Console.OpenStandardInput();
        return new(Environment.CurrentDirectory, input, Console.OpenStandardOutput(), Console.Error)
        {
            OutputIsTerminal = !Console.IsOutputRedirected,
            Variables = new ConfigurationBuilder().AddEnvironmentVariables(Settings.VariablePrefix).Build(),
            Interruption = interruption,
        };
    }

    /// <summary>
    /// After <c>neuron &lt;&amp;-</c>, .NET reuses descriptor 0 for a pipe of its own, and reading that would hang.
    /// Its descriptors are marked close-on-exec, which an inherited one never is.
    /// </summary>
    private static bool InputWasClosed()
    {
        const int GetDescriptorFlags = 1;
        return !OperatingSystem.IsWindows() && Fcntl(0, GetDescriptorFlags) != 0;
    }

    [DllImport("libc", EntryPoint = "fcntl")]
    private static extern int Fcntl(int descriptor, int command);
}
