using System.Globalization;
using CsvHelper;

namespace Descent.Cli.Tests.Studies;

/// <summary>A temporary folder, with a study's folder inside it.</summary>
internal sealed class StudySpace : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public string Out => folder.PathOf("out");

    public string Results => PathOf("results.csv");

    public string Report => File.ReadAllText(PathOf("report.html"));

    public string PathOf(string name) => Path.Combine(Out, name);

    /// <summary>Writes a file beside the study's folder.</summary>
    public string Write(string name, string text) => folder.Write(name, text);

    public Invocation Compare(string flags, params string[] more) =>
        Invocation.Of($"compare {flags}", [.. more, "--out", Out]);

    /// <summary>For each row of results.csv, these cells with spaces between them.</summary>
    public string[] Cells(params string[] columns)
    {
        using var csv = new CsvReader(new StreamReader(Results), CultureInfo.InvariantCulture);
        IEnumerable<IDictionary<string, object>> rows = csv.GetRecords<object>().Cast<IDictionary<string, object>>();
        return [.. rows.Select(row => string.Join(' ', columns.Select(column => row[column])))];
    }

    public void Dispose() => folder.Dispose();
}
