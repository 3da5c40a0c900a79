namespace Descent.Cli.Output;

/// <summary>
/// Checks, before any work is done, that a command's outputs can be written, and that none would replace one of its
/// inputs, another of its outputs, or a file of another kind.
/// </summary>
/// <param name="inputs">The files that the command reads. A null is ignored.</param>
internal sealed class OutputGuard(params IEnumerable<string?> inputs)
{
    // Enough for the header of a table, or for the declarations and comments above an SVG's first element.
    private const int RecognisedCharacters = 8192;

    // Endings that promise a format. Any other, as in 'run.1' or 'trace.out', is the user's own affair.
    private static readonly string[] KnownExtensions =
    [
        ".svg", ".svgz", ".png", ".jpg", ".jpeg", ".gif", ".bmp", ".tif", ".tiff", ".webp", ".pdf", ".eps", ".ps",
        ".emf", ".wmf", ".html", ".htm", ".csv", ".txt", ".dat", ".xls", ".xlsx", ".ods", ".doc", ".docx", ".json",
        ".ini", ".xml", ".zip", ".gz",
    ];

    private readonly List<string> used = [.. inputs.Where(path => !string.IsNullOrWhiteSpace(path)).Select(Resolved!)];

    /// <summary>
    /// Reserves a file for an output, or refuses it as bad input. A null path is an output not asked for.
    /// </summary>
    /// <param name="place">The flag that named the file.</param>
    /// <param name="path">The file.</param>
    /// <param name="kind">What will be written.</param>
    public void Claim(string place, string? path, FileKind kind)
    {
        if (path is not null && Objection(path, kind) is { } objection)
        {
            throw new BadInputException($"{place}: {objection}");
        }

        if (path is not null)
        {
            used.Add(Resolved(path));
        }
    }

    /// <summary>The path with every symbolic link in it followed, those among its folders too.</summary>
    public static string Resolved(string path)
    {
        string full = Path.GetFullPath(path);
        if (Path.GetDirectoryName(full) is not { } folder)
        {
            return full;
        }

        var file = new FileInfo(Path.Combine(Resolved(folder), Path.GetFileName(full)));
        return file.LinkTarget is null ? file.FullName : Resolved(file.ResolveLinkTarget(true)!.FullName);
    }

    private static bool HoldsAnotherKind(string path, FileKind kind)
    {
        // An empty file loses nothing. Devices and pipes, such as /dev/stdout, also have no length.
        if (new FileInfo(Resolved(path)) is not { Exists: true, Length: > 0 })
        {
            return false;
        }

        using var reader = new StreamReader(path);
        char[] beginning = new char[RecognisedCharacters];
        return !kind.Recognises(new string(beginning, 0, reader.ReadBlock(beginning)));
    }

    private string? Objection(string path, FileKind kind)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            return $"'{path}' is not the name of a file.";
        }

        string? folder = Path.GetDirectoryName(Path.GetFullPath(path));
        if (!Directory.Exists(folder))
        {
            return $"the folder '{folder}' does not exist.";
        }

        // Case is ignored because some file systems ignore it.
        if (used.Contains(Resolved(path), StringComparer.OrdinalIgnoreCase))
        {
            return $"'{path}' is already used by this command and would be overwritten. Choose another name.";
        }

        if (HoldsAnotherKind(path, kind))
        {
            return $"'{path}' exists and is not {kind.Name}, so it will not be overwritten. Choose another name.";
        }

        string extension = Path.GetExtension(path).ToLowerInvariant();
        if (KnownExtensions.Contains(extension) && !kind.Extensions.Contains(extension))
        {
            string better = Path.ChangeExtension(path, kind.Extensions[0]);
            return $"'{path}' would hold {kind.Name}, not what its name promises. Call it '{better}'.";
        }

        return null;
    }
}
