using Descent.Cli.Tables;
using static System.FormattableString;

namespace Descent.Cli.Plotting;

/// <summary>Reads the old program's "… J.txt" together with the "… cpu time.txt" beside it.</summary>
internal static class OldOutputReader
{
    private const string ValuesEnding = "J.txt";
    private const string TimesEnding = "cpu time.txt";
    private const string Rprop = "RPROP ";

    /// <summary>The J file that a time file belongs to, or else the path itself.</summary>
    public static string ValuesFileOf(string path) => WithEnding(path, TimesEnding, ValuesEnding) ?? path;

    /// <summary>The J files of a folder. A bare J.txt holds only the start of the RPROP run beside it.</summary>
    public static string[] ValuesFilesIn(string folder) =>
        [.. Directory.GetFiles(folder, "* " + ValuesEnding).Order(StringComparer.Ordinal)];

    public static string NameOf(string path)
    {
        string name = Path.GetFileNameWithoutExtension(path);
        return name.EndsWith(" J", StringComparison.Ordinal) ? name[..^2] : name;
    }

    public static Trace Read(string path)
    {
        List<double> values = NumbersIn(path);
        string? timesPath = WithEnding(path, ValuesEnding, TimesEnding);
        List<double> times = File.Exists(timesPath) ? [0, .. NumbersIn(timesPath)] : [];
        if (Path.GetFileName(path).StartsWith(Rprop, StringComparison.OrdinalIgnoreCase) && values.Count > 0)
        {
            // RPROP's file lacks the start, but the method stands still in its first iteration.
            values.Insert(0, values[0]);
        }

        return Trace.Of(values.Select(
            (value, i) => new TraceRow(i, value, double.NaN, 0, i < times.Count ? times[i] : double.NaN, null)));
    }

    private static string? WithEnding(string path, string ending, string replacement) =>
        path.EndsWith(ending, StringComparison.OrdinalIgnoreCase) ? path[..^ending.Length] + replacement : null;

    private static List<double> NumbersIn(string path) =>
    [
        .. from line in TextFile.Read("plot", path).ReplaceLineEndings("\n").Split('\n').Index()
           let text = Cell.Trim(line.Item)
           where text is not ""
           select Numbers.Recorded(Invariant($"{path}, line {line.Index + 1}"), text),
    ];
}
