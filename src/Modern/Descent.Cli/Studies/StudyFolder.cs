using Descent.Cli.Output;
using Descent.Cli.Tables;

namespace Descent.Cli.Studies;

/// <summary>The files of a study's folder. Anything else in the folder is left alone.</summary>
internal sealed class StudyFolder
{
    private const string IdName = "study-id.txt", ResultsName = "results.csv", ReportName = "report.html", TracesName = "traces";

    private readonly string path;

    /// <summary>Claims the folder for a study. The files of a different one are an error, unless they may be overwritten.</summary>
    public StudyFolder(Study study, bool overwrite)
    {
        path = study.Folder;
        if (File.Exists(path) || string.IsNullOrWhiteSpace(path))
        {
            throw new BadInputException($"--out: '{path}' is not the name of a folder.");
        }

        Directory.CreateDirectory(path);
        string id = $"descent study, format 1, {study.Fingerprint()}", idPath = Path.Combine(path, IdName);
        if (overwrite || !File.Exists(idPath) || File.ReadAllText(idPath).Trim() != id)
        {
            string[] earlier = OwnFiles();
            if (earlier.Length > 0 && !overwrite)
            {
                throw new BadInputException($"'{path}' holds a different study ({Path.GetFileName(earlier[0])}). Choose another --out, or replace it with --overwrite.");
            }

            Array.ForEach(earlier, File.Delete);
            File.WriteAllText(idPath, id + "\n");
        }

        Results = new ResultsFile(Path.Combine(path, ResultsName));
    }

    public ResultsFile Results { get; }

    public string ReportPath => Path.Combine(path, ReportName);

    public void Save(PlannedRun run, Trace trace)
    {
        Directory.CreateDirectory(Path.Combine(path, TracesName));
        using var writer = new TraceWriter(TracePath(run));
        trace.Rows.ToList().ForEach(writer.Write);
    }

    public Trace TraceOf(PlannedRun run) => File.Exists(TracePath(run)) ? TraceReader.Read(TracePath(run)) : new Trace();

    /// <returns>The file's name.</returns>
    public string SaveChart(string name, string svg)
    {
        File.WriteAllText(Path.Combine(path, $"chart-{name}.svg"), svg);
        return $"chart-{name}.svg";
    }

    private string TracePath(PlannedRun run) => Path.Combine(path, TracesName, FormattableString.Invariant($"run-{run.Number}.csv"));

    private string[] OwnFiles() =>
    [
        .. new[] { ResultsName, ReportName, "chart-*.svg" }.SelectMany(pattern => Directory.GetFiles(path, pattern)),
        .. Directory.Exists(Path.Combine(path, TracesName)) ? Directory.GetFiles(Path.Combine(path, TracesName), "run-*.csv") : [],
    ];
}
