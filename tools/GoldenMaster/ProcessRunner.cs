using System.Diagnostics;

namespace GoldenMaster;

internal enum Ending
{
    Finished,

    /// <summary>Ended by itself with an error code.</summary>
    Failed,

    /// <summary>Ended by a signal or an exception, so its buffered output is lost.</summary>
    Crashed,

    /// <summary>Stopped by the harness at its bound.</summary>
    Stopped,
}

/// <summary>Runs an executable in a folder, with no input, within bounds of time and output.</summary>
internal sealed class ProcessRunner(string executable, double seconds, double megabytes)
{
    public Ending Run(string folder, Stream standardOutput)
    {
        var start = new ProcessStartInfo(File.Exists(executable) ? Path.GetFullPath(executable) : executable)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (string setting in start.Environment.Keys.Where(key => key.StartsWith("NEURON_", StringComparison.OrdinalIgnoreCase)).ToList())
        {
            start.Environment.Remove(setting);
        }

        using Process process = Process.Start(start)!;
        process.StandardInput.Close();
        Task copying = Task.WhenAll(
            process.StandardOutput.BaseStream.CopyToAsync(standardOutput), process.StandardError.BaseStream.CopyToAsync(Stream.Null));
        var clock = Stopwatch.StartNew();
        bool stopped = false;
        while (!process.WaitForExit(20))
        {
            if (clock.Elapsed.TotalSeconds > seconds || BytesIn(Path.GetDirectoryName(folder)!) > megabytes * 1e6)
            {
                stopped = true;
                process.Kill(entireProcessTree: true);
            }
        }

        // A child that outlives the program could hold the pipes open for ever.
        copying.Wait(TimeSpan.FromSeconds(10));
        return stopped ? Ending.Stopped : process.ExitCode switch
        {
            0 => Ending.Finished,
            < 0 or > 128 => Ending.Crashed,
            _ => Ending.Failed,
        };
    }

    private static long BytesIn(string folder) =>
        new DirectoryInfo(folder).EnumerateFiles("*", SearchOption.AllDirectories).Sum(file => file.Length);
}
