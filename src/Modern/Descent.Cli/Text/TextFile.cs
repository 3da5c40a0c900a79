using LegacyPort.Input;

namespace Descent.Cli;

internal static class TextFile
{
    private const long LargestBytes = 500_000_000;

    /// <summary>Reads a file in whichever encoding it was saved.</summary>
    /// <param name="role">What the file is for, to begin an error with.</param>
    /// <param name="path">The file.</param>
    public static string Read(string role, string path)
    {
        if (!File.Exists(path))
        {
            throw new BadInputException($"{role}: {(Directory.Exists(path) ? $"'{path}' is a folder, not a file" : $"there is no file '{path}'")}.");
        }

        return new FileInfo(path).Length <= LargestBytes
            ? TextDecoder.Decode(File.ReadAllBytes(path))
            : throw new BadInputException($"{role}: '{path}' is larger than 500 MB.");
    }
}
