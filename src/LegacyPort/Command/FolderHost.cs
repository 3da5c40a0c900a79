using LegacyPort.Output;
using LegacyPort.Running;

namespace LegacyPort.Command;

/// <summary>Gives a run real files, the console and the clock.</summary>
internal sealed class FolderHost(Settings settings, Surroundings surroundings) : IRunHost, IDisposable
{
    private readonly List<FileStream> streams = [];
    private readonly List<Printer> printers = [];
    private readonly Func<double> clock = surroundings.Clock ?? settings.Run.Runtime.StartClock();
    private bool inputEnded = settings.NoPause;

    public Printer StandardOutput { get; } =
        new(surroundings.Output, "standard output", settings.Run.Runtime, surroundings.OutputIsTerminal);

    public Printer Open(string fileName)
    {
        string folder = Path.GetFullPath(settings.OutputFolder, surroundings.Folder);
        string path = Path.Combine(folder, fileName);
        if (path == Path.GetFullPath(settings.InputFile, surroundings.Folder))
        {
            throw new OutputException(fileName, "it is the input file");
        }

        try
        {
            Directory.CreateDirectory(folder);
            var stream = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0);
            streams.Add(stream);
            printers.Add(new Printer(stream, fileName, settings.Run.Runtime));
            return printers[^1];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new OutputException(fileName, error.Message);
        }
    }

    public double Clock() => clock();

    public void WaitForKey()
    {
        StandardOutput.Flush();
        if (!inputEnded)
        {
            // A blocked read cannot be cancelled, so it waits on another thread.
            inputEnded = Task.Run(ReadKey).WaitAsync(surroundings.Interruption).GetAwaiter().GetResult() < 0;
        }
    }

    /// <summary>Writes out every buffer, going on past an output that fails.</summary>
    /// <returns>What failed.</returns>
    public List<OutputException> FlushAll()
    {
        var failures = new List<OutputException>();
        foreach (Printer printer in printers.Append(StandardOutput))
        {
            try
            {
                printer.Flush();
            }
            catch (OutputException failure)
            {
                failures.Add(failure);
            }
        }

        return failures;
    }

    public void Dispose() => streams.ForEach(stream => stream.Dispose());

    private int ReadKey()
    {
        try
        {
            // In C's text mode on Windows, Enter is one character.
            int key = surroundings.Input.ReadByte();
            return key == '\r' && OperatingSystem.IsWindows() ? surroundings.Input.ReadByte() : key;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // getchar treats an unreadable input, as under nohup, like its end.
            return -1;
        }
    }
}
