using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Descent.Cli.Programs;

/// <summary>
/// A running copy of the user's program. Disposing of it ends it, and whatever it started.
/// </summary>
/// <remarks>
/// A process whose parent has exited can no longer be found by walking the tree of processes, but it stays in its
/// process group. .NET cannot start a child in a group of its own, so the system's <c>setsid</c> does, where there is
/// one. That also keeps the terminal's Ctrl-C from the program, whose death would otherwise look like a failure.
/// </remarks>
internal sealed class ChildProcess : IDisposable
{
    private const int SigKill = 9;

    /// <summary>How long output may go on arriving after the program has exited, from a filter such as tee.</summary>
    private static readonly TimeSpan Lingering = TimeSpan.FromSeconds(0.25);

    private static readonly string? SetSid = OperatingSystem.IsLinux() ? ExternalProgram.Locate("setsid") : null;

    private readonly Process process;
    private readonly OutputTail errors = new();
    private readonly Task errorsRead;

    public ChildProcess(ExternalProgram program, IEnumerable<string> furtherArguments)
    {
        string[] words = [program.Executable, .. program.Words[1..], .. furtherArguments];
        ProcessStartInfo start = SetSid is null ? new(words[0], words[1..]) : new(SetSid, words);
        start.RedirectStandardInput = true;
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;
        try
        {
            process = Process.Start(start)!;
        }
        catch (Win32Exception refused)
        {
            string reason = Marshal.GetPInvokeErrorMessage(refused.NativeErrorCode);
            throw new BadInputException($"--command: '{program.Words[0]}' could not be started: {reason}.");
        }

        errorsRead = errors.ReadToEndAsync(process.StandardError);
    }

    public StreamWriter Input => process.StandardInput;

    public StreamReader Output => process.StandardOutput;

    /// <summary>The end of its standard error so far.</summary>
    public string Errors => errors.Text;

    public bool HasExited => process.HasExited;

    /// <summary>Waits until the program has exited and what it wrote has been read.</summary>
    /// <param name="outputRead">Completes at the end of its standard output.</param>
    /// <param name="cancellation">Gives up waiting.</param>
    /// <returns>Its exit code.</returns>
    public async Task<int> FinishAsync(Task outputRead, CancellationToken cancellation)
    {
        await process.WaitForExitAsync(cancellation);

        // The streams stay open while any process that the program left behind holds them.
        Task allRead = Task.WhenAll(outputRead, errorsRead);
        if (await Task.WhenAny(allRead, Task.Delay(Lingering, cancellation)) != allRead)
        {
            KillGroup();

            // This wait is for our own reading, which can lag on a busy machine. Only a daemon makes it run out.
            await Task.WhenAny(allRead, Task.Delay(8 * Lingering, cancellation));
        }

        cancellation.ThrowIfCancellationRequested();
        return process.ExitCode;
    }

    /// <summary>Closes its standard input, and gives it some time to exit by itself.</summary>
    public void CloseInput(TimeSpan patience = default)
    {
        try
        {
            Input.Close();
        }
        catch (IOException)
        {
            // It has stopped reading already.
        }

        process.WaitForExit(patience);
    }

    public void Dispose()
    {
        try
        {
            if (!process.HasExited)
            {
                process.Kill(entireProcessTree: true);
            }
        }
        catch (AggregateException)
        {
            // A descendant that runs as another user is not ours to end.
        }

        KillGroup();
        process.WaitForExit(Lingering);

        // Process leaves these open, and a long run would use up the file descriptors before they were collected.
        Input.BaseStream.Dispose();
        Output.Dispose();
        process.StandardError.Dispose();
        process.Dispose();
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int SendSignal(int process, int signal);

    // A negative number names the group. It fails, harmlessly, if the group is empty.
    private void KillGroup()
    {
        if (SetSid is not null)
        {
            _ = SendSignal(-process.Id, SigKill);
        }
    }
}
