using static System.FormattableString;

namespace Descent.Cli.Charts;

/// <summary>Reads the old program's "… J.txt" together with the "… cpu time.txt" beside it.</summary>
internal static class OldOutputReader
{
    private const string ValuesEnding = "J.txt", TimesEnding = "cpu time.txt", Rprop = "RPROP ";

    /// <summary>The J file that a time file belongs to, or else the path itself.</summary>
    public static string ValuesFileOf(string path) =>
        path.EndsWith(TimesEnding, StringComparison.OrdinalIgnoreCase) ? path[..^TimesEnding.Length] + ValuesEnding : path;

    /// <summary>The J files of a folder. A bare J.txt holds only the start of the RPROP run beside it.</summary>
    public static IEnumerable<string> ValuesFilesIn(string folder) => Directory.GetFiles(folder, "* " + ValuesEnding).Order(StringComparer.Ordinal);

    public static string NameOf(string path) => Path.GetFileNameWithoutExtension(path) is var name && name.EndsWith(" J", StringComparison.Ordinal) ? name[..^2] : name;

    public static Trace Read(string path, string? text = null)
    {
        List<double> values = Column(path, text);
        string timesPath = path.EndsWith(ValuesEnding, StringComparison.OrdinalIgnoreCase) ? path[..^ValuesEnding.Length] + TimesEnding : "";
        List<double> times = File.Exists(timesPath) ? [0, .. Column(timesPath)] : [];
        if (Path.GetFileName(path).StartsWith(Rprop, StringComparison.OrdinalIgnoreCase) && values.Count > 0)
        {
            // RPROP's file lacks the start, but the method stands still in its first iteration.
            values.Insert(0, values[0]);
        }

        return Trace.Of(values.Select((value, i) => new TraceRow(i, value, double.NaN, 0, i < times.Count ? times[i] : double.NaN, null)));
    }

    private static List<double> Column(string path, string? text = null) =>
    [
        .. (text ?? TextFile.Read("plot", path)).ReplaceLineEndings("\n").Split('\n')
            .Select((line, index) => (Text: line.Trim().Trim('\u001a'), Number: index + 1)).Where(line => line.Text.Length > 0)
            .Select(line => Numbers.Recorded(Invariant($"{path}, line {line.Number}"), line.Text)),
    ];
}
