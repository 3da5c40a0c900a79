namespace Descent.Cli.Output;

internal static class OutputPath
{
    /// <summary>Refuses, before any work is done, a file that cannot be made or that the command uses for something else.</summary>
    public static void Check(string flag, string? path, params string?[] otherFiles)
    {
        if (path is null)
        {
            return;
        }

        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path))
        {
            throw new BadInputException($"{flag}: '{path}' is not the name of a file.");
        }

        if (Path.GetDirectoryName(Path.GetFullPath(path)) is var folder && !Directory.Exists(folder))
        {
            throw new BadInputException($"{flag}: the folder '{folder}' does not exist.");
        }

        if (otherFiles.Any(other => !string.IsNullOrEmpty(other) && Resolved(other).Equals(Resolved(path), StringComparison.OrdinalIgnoreCase)))
        {
            throw new BadInputException($"{flag}: '{path}' is already used by this command and would be overwritten. Choose another name.");
        }
    }

    private static string Resolved(string path) =>
        (File.Exists(path) ? File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName : null) ?? Path.GetFullPath(path);
}
