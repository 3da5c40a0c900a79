using System.Text;

namespace Descent.Cli;

internal static class TextFile
{
    public const long LargestBytes = 500_000_000;

    /// <summary>Reads a file in whichever encoding it was saved. Line endings stay as they are.</summary>
    /// <param name="role">What the file is for, to begin an error with.</param>
    /// <param name="path">The file.</param>
    /// <param name="warn">Is told if the encoding had to be guessed.</param>
    public static string Read(string role, string path, Action<string>? warn = null)
    {
        Require(role, path);
        byte[] bytes = File.ReadAllBytes(path);
        Encoding encoding = TextEncoding.Detect(bytes);
        if (encoding.IsSingleByte)
        {
            warn?.Invoke($"{path} is not UTF-8, and is read as {encoding.WebName}. If its text looks wrong, "
                + "save it as UTF-8.");
        }

        return TextEncoding.Decode(bytes, encoding);
    }

    /// <summary>Refuses a file that is not there or is too large to read.</summary>
    public static void Require(string role, string path)
    {
        if (Directory.Exists(path))
        {
            throw new BadInputException($"{role}: '{path}' is a folder, not a file.");
        }

        if (!File.Exists(path))
        {
            throw new BadInputException($"{role}: there is no file '{path}'.");
        }

        RequireSize(role, path, new FileInfo(path).Length);
    }

    public static void RequireSize(string role, string name, long bytes)
    {
        if (bytes > LargestBytes)
        {
            throw new BadInputException($"{role}: '{name}' is larger than 500 MB, which is the limit.");
        }
    }
}
