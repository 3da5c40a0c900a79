using System.Globalization;
using System.Text;
using static System.FormattableString;

namespace Descent.Cli.Studies;

/// <summary>
/// study-id.txt: the fingerprint of each numbered run, and the builds and processors that made them. It is apart from
/// results.csv so that no spreadsheet rewrites it.
/// </summary>
internal sealed class Ledger
{
    public const string Signature = "descent study, format ";

    private const string Heading = Signature + "2";
    private const string MadeBy = "made by ";

    private readonly string path;
    private readonly SortedDictionary<int, string> fingerprints = [];
    private int lastNumber;

    public Ledger(string path)
    {
        this.path = path;
        if (!File.Exists(path))
        {
            return;
        }

        string text = TextFile.Read("study", path).ReplaceLineEndings("\n");
        string[] lines = text.Split('\n', StringSplitOptions.TrimEntries);
        if (lines[0].StartsWith(FirstFormat.Heading, StringComparison.Ordinal))
        {
            FirstFormatFingerprint = lines[0][FirstFormat.Heading.Length..];
            Makers.Add(FirstFormat.Maker);
        }
        else if (lines[0] is not (Heading or ""))
        {
            throw new BadInputException($"{path} begins '{lines[0]}', and this release reads formats 1 and 2.");
        }

        foreach (string line in lines.Skip(1))
        {
            if (line.StartsWith(MadeBy, StringComparison.Ordinal))
            {
                Makers.Add(line[MadeBy.Length..]);
            }
            else if (line.Split(' ') is [var run, var fingerprint]
                && int.TryParse(run, CultureInfo.InvariantCulture, out int number))
            {
                Record(number, fingerprint);
            }
        }
    }

    /// <summary>The fingerprint of the whole study, if the file is in the first format.</summary>
    public string? FirstFormatFingerprint { get; }

    public List<string> Makers { get; } = [];

    public string? this[int number] => fingerprints.GetValueOrDefault(number);

    public void Record(int number, string fingerprint)
    {
        fingerprints[number] = fingerprint;
        lastNumber = Math.Max(lastNumber, number);
    }

    /// <summary>Writes the file anew, with only these runs, before more are made on this machine.</summary>
    public void Prepare(IReadOnlySet<int> saved)
    {
        fingerprints.Keys.Except(saved).ToList().ForEach(number => fingerprints.Remove(number));
        lastNumber = saved.DefaultIfEmpty().Max();
        if (saved.Count == 0)
        {
            Makers.Clear();
        }

        if (!Makers.Contains(Machine.Description))
        {
            Makers.Add(Machine.Description);
        }

        string makers = string.Concat(Makers.Select(maker => $"{MadeBy}{maker}\n"));
        string runs = string.Concat(fingerprints.Select(run => Line(run.Key, run.Value)));
        StudyFolder.Replace(path, Encoding.UTF8.GetBytes($"{Heading}\n{makers}{runs}"));
    }

    /// <returns>The number of the new run.</returns>
    public int Append(string fingerprint)
    {
        Record(lastNumber + 1, fingerprint);
        File.AppendAllText(path, Line(lastNumber, fingerprint));
        return lastNumber;
    }

    private static string Line(int number, string fingerprint) => Invariant($"{number} {fingerprint}\n");
}
