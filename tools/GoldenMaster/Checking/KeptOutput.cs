using GoldenMaster.Running;

namespace GoldenMaster.Checking;

/// <summary>A folder with the actual output of each case that differs. Only the harness's own are replaced.</summary>
internal sealed class KeptOutput
{
    private const string Mark = ".kept-by-golden-master";

    private readonly string folder;

    /// <exception cref="InvalidDataException">Keeping output there could overwrite something else.</exception>
    public KeptOutput(string folder, IReadOnlyList<Case> cases)
    {
        this.folder = folder;
        string casesFolder = Path.GetDirectoryName(Path.GetFullPath(cases[0].Folder))!;
        string fromTheCases = Path.GetRelativePath(casesFolder, folder);
        if (!Path.IsPathRooted(fromTheCases) && fromTheCases.Split(Path.DirectorySeparatorChar)[0] != "..")
        {
            throw new InvalidDataException($"--keep-actual: {folder} lies among the cases. Choose a folder outside.");
        }

        foreach (string path in cases.Select(FolderOf))
        {
            if (Path.Exists(path) && !File.Exists(Path.Combine(path, Mark)))
            {
                throw new InvalidDataException($"--keep-actual would replace {path}, which the harness did not write.");
            }
        }

        Directory.CreateDirectory(folder);
    }

    /// <summary>Removes what an earlier check kept, which would now mislead.</summary>
    public void Forget(Case @case)
    {
        if (Directory.Exists(FolderOf(@case)))
        {
            Directory.Delete(FolderOf(@case), recursive: true);
        }
    }

    /// <returns>The folder that now holds the run's outputs, byte for byte.</returns>
    public string Keep(Case @case, Run run)
    {
        string target = FolderOf(@case);
        Directory.CreateDirectory(target);
        File.WriteAllText(Path.Combine(target, Mark), "");
        foreach (Transcript output in run.Outputs)
        {
            string path = Path.Combine(target, output.Name);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.Copy(output.Path, path, overwrite: true);
        }

        return target;
    }

    private string FolderOf(Case @case) => Path.Combine(folder, @case.Name);
}
