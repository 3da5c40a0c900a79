using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace GoldenMaster;

/// <summary>One output with times, the sign of NaN and CRLF masked. Latin-1 keeps one character for each byte.</summary>
internal sealed partial class Transcript(string text)
{
    public const string StandardOutput = "stdout";

    public string Text { get; } = text;

    /// <summary>The last element is what follows the last line break, if only an empty string.</summary>
    public string[] Lines => field ??= Text.Split('\n');

    public string Sha256 => Convert.ToHexStringLower(SHA256.HashData(Encoding.Latin1.GetBytes(Text)));

    public static Transcript Read(string path, string name)
    {
        string text = Encoding.Latin1.GetString(File.ReadAllBytes(path))
            .Replace("\r\n", "\n", StringComparison.Ordinal)
            .Replace("-nan", "nan", StringComparison.Ordinal);
        return new Transcript(
            name == StandardOutput ? RunningTime().Replace(text, "$1<time>")
            : name.EndsWith("cpu time.txt", StringComparison.Ordinal) ? TimeLine().Replace(text, "<time>")
            : text);
    }

    [GeneratedRegex(@"(Running time in seconds: )\d+\.\d{6}")]
    private static partial Regex RunningTime();

    [GeneratedRegex(@"^\d+\.\d{6}$", RegexOptions.Multiline)]
    private static partial Regex TimeLine();
}
