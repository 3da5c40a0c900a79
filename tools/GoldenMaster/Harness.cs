namespace GoldenMaster;

/// <summary>Records and checks cases.</summary>
/// <param name="program">Runs the program under test in a folder, sending its standard output to a stream.</param>
/// <param name="report">Takes a line for each recording or difference, and a summary.</param>
internal sealed class Harness(Func<string, Stream, Ending> program, TextWriter report)
{
    private const string InputName = "dedomena.txt";
    private const double ForeignPlatformTolerance = 1e-4;

    public static string[] Cases(string folder)
    {
        string[] cases = [.. Directory.GetDirectories(folder).Where(path => !Path.GetFileName(path).StartsWith('.')).Order(StringComparer.Ordinal)];
        return cases.Length == 0 ? throw new InvalidDataException($"{folder} holds no cases. A case is a folder with a {InputName}.")
            : Array.Find(cases, path => !File.Exists(Path.Combine(path, InputName))) is { } incomplete
                ? throw new InvalidDataException($"{incomplete} has no {InputName}.")
                : cases;
    }

    public void Record(string folder)
    {
        foreach (string caseFolder in Cases(folder))
        {
            (Ending ending, var outputs) = Run(caseFolder);
            Recording.Save(caseFolder, ending, outputs);
            report.WriteLine($"recorded {Path.GetFileName(caseFolder)}: {ending}");
        }
    }

    public bool Check(string folder, double tolerance)
    {
        string[] cases = Cases(folder);
        int failed = 0;
        foreach (string caseFolder in cases)
        {
            if (FirstDifference(caseFolder, tolerance) is { } difference)
            {
                failed++;
                report.WriteLine($"DIFFERENT {Path.GetFileName(caseFolder)}: {difference}");
            }
        }

        report.WriteLine($"{cases.Length - failed} of {cases.Length} cases match");
        return failed == 0;
    }

    /// <returns>Null when the case matches.</returns>
    public string? FirstDifference(string caseFolder, double tolerance)
    {
        var recording = Recording.Load(caseFolder);
        bool isForeign = recording.Trigonometric && recording.Platform != Recording.ThisPlatform;
        var comparer = new OutputComparer(isForeign ? Math.Max(tolerance, ForeignPlatformTolerance) : tolerance);
        (Ending ending, var outputs) = Run(caseFolder);

        // A run may end in an orderly failure where the recorded one crashed or never ended.
        bool endsAlike = ending == recording.Ending || (ending == Ending.Failed && recording.Ending != Ending.Finished);
        string? wrongEnding = endsAlike ? null : $"ending: expected {recording.Ending}, got {ending}";
        if (wrongEnding is not null && ending is Ending.Crashed or Ending.Stopped)
        {
            return wrongEnding;
        }

        foreach (RecordedOutput recorded in recording.Outputs.OrderBy(output => output.Name != Transcript.StandardOutput))
        {
            var expected = Transcript.Read(Recording.ExpectedPath(caseFolder, recorded.Name), recorded.Name);
            string? difference = !outputs.Remove(recorded.Name, out Transcript? actual) ? "the file is missing"
                : recording.Ending == Ending.Finished ? comparer.CompareWhole(recorded, expected, actual)
                : comparer.CompareBeginning(expected, actual, mayBeShorter: ending is Ending.Crashed or Ending.Stopped);
            if (difference is not null)
            {
                return $"{recorded.Name}, {difference}";
            }
        }

        return outputs.Count > 0 ? $"{outputs.Keys.First()}, the file is not in the recording" : wrongEnding;
    }

    private (Ending, SortedDictionary<string, Transcript>) Run(string caseFolder)
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("golden-master-");
        try
        {
            string work = scratch.CreateSubdirectory("work").FullName;
            string console = Path.Combine(scratch.FullName, Transcript.StandardOutput);
            File.WriteAllBytes(Path.Combine(work, InputName), File.ReadAllBytes(Path.Combine(caseFolder, InputName)));
            Ending ending;
            using (FileStream stream = File.Create(console))
            {
                ending = program(work, stream);
            }

            var outputs = new SortedDictionary<string, Transcript>(StringComparer.Ordinal);
            foreach (string path in Directory.GetFiles(work).Append(console))
            {
                string name = Path.GetFileName(path);
                if (name is not (InputName or "core"))
                {
                    outputs[name] = Transcript.Read(path, name);
                }
            }

            return (ending, outputs);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }
}
