using System.Text.RegularExpressions;

namespace GoldenMaster.Running;

/// <summary>One run of a program on a case. Its outputs lie in a scratch folder until it is disposed of.</summary>
internal sealed class Run : IDisposable
{
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("golden-master-");

    public Run(Subject program, Case @case)
    {
        try
        {
            // Copying the bytes leaves a read-only flag behind.
            string work = scratch.CreateSubdirectory("work").FullName;
            File.WriteAllBytes(Path.Combine(work, Case.InputName), File.ReadAllBytes(@case.InputPath));
            string console = Path.Combine(scratch.FullName, Transcript.StandardOutput);
            using (FileStream stream = File.Create(console))
            {
                Outcome = program(work, stream);
            }

            Outputs = [new Transcript(Transcript.StandardOutput, console), .. FilesIn(work)];
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Outcome Outcome { get; }

    /// <summary>Standard output, then the files in order of name.</summary>
    public IReadOnlyList<Transcript> Outputs { get; }

    public void Dispose() => scratch.Delete(recursive: true);

    private static IEnumerable<Transcript> FilesIn(string folder)
    {
        string[] paths = Directory.GetFiles(folder, "*", SearchOption.AllDirectories);
        foreach (string path in paths.Order(StringComparer.Ordinal))
        {
            string name = Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/');
            if (name == Transcript.StandardOutput)
            {
                throw new InvalidDataException($"the program wrote a file named {name}, which stands for its console.");
            }

            bool isCoreDump = Regex.IsMatch(name, @"^core(\.\d+)?$");
            if (name != Case.InputName && !isCoreDump)
            {
                yield return new Transcript(name, path);
            }
        }
    }
}
