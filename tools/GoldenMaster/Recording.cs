using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace GoldenMaster;

/// <summary>One recorded output. Its text, or the first lines of it, is in the case's <c>expected</c> folder.</summary>
/// <param name="Name">The file's name, or <c>stdout</c>.</param>
/// <param name="Lines">For a large output, how many lines it has.</param>
/// <param name="Sha256">For a large output, the hash of all of it.</param>
/// <param name="LastLines">For a large output, how it ends.</param>
internal sealed record RecordedOutput(string Name, int? Lines = null, string? Sha256 = null, string[]? LastLines = null);

/// <summary>A case's <c>recording.json</c>. Of a run that did not finish, only the beginning is kept.</summary>
internal sealed record Recording(int Version, Ending Ending, string Platform, bool Trigonometric, RecordedOutput[] Outputs)
{
    private const string FileName = "recording.json";
    private const int LargestKeptWhole = 32_000;
    private const int HeadSize = 8_000;

    /// <summary>Well below the 1,000 iterations after which the port gives up on an endless run.</summary>
    private const int LinesOfABeginning = 300;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        NewLine = "\n",
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter<Ending>(JsonNamingPolicy.CamelCase) },
    };

    /// <summary>Stands for the maths library, which comes with the system.</summary>
    public static string ThisPlatform => $"{RuntimeInformation.OSDescription} {RuntimeInformation.ProcessArchitecture}";

    public static string ExpectedPath(string caseFolder, string name) => Path.Combine(caseFolder, "expected", name);

    public static Recording Load(string caseFolder)
    {
        string path = Path.Combine(caseFolder, FileName);
        try
        {
            return !File.Exists(path) ? throw new InvalidDataException($"{caseFolder} has no recording. Run 'record' first.")
                : JsonSerializer.Deserialize<Recording>(File.ReadAllText(path), Json) is { Version: 1 } recording ? recording
                : throw new InvalidDataException($"{path} is not a recording of version 1.");
        }
        catch (JsonException error)
        {
            throw new InvalidDataException($"{path}: {error.Message}");
        }
    }

    public static void Save(string caseFolder, Ending ending, SortedDictionary<string, Transcript> outputs)
    {
        var expected = new DirectoryInfo(ExpectedPath(caseFolder, ""));
        expected.Create();
        Array.ForEach(expected.GetFiles(), file => file.Delete());
        var recorded = new List<RecordedOutput>();
        foreach ((string name, Transcript output) in outputs)
        {
            bool isLarge = output.Text.Length > LargestKeptWhole;
            bool isFinished = ending == Ending.Finished;
            string kept = isLarge ? FirstLines(output.Text) : output.Text;
            if (!isFinished)
            {
                kept = string.Concat(kept.Split('\n').SkipLast(1).Take(LinesOfABeginning).Select(line => line + "\n"));
            }

            File.WriteAllBytes(ExpectedPath(caseFolder, name), Encoding.Latin1.GetBytes(kept));
            recorded.Add(isLarge && isFinished ? new(name, output.Lines.Length, output.Sha256, output.Lines.TakeLast(3).ToArray()) : new(name));
        }

        bool trigonometric = outputs[Transcript.StandardOutput].Lines[0].Contains("trigonometric", StringComparison.OrdinalIgnoreCase);
        var recording = new Recording(1, ending, ThisPlatform, trigonometric, [.. recorded]);
        File.WriteAllText(Path.Combine(caseFolder, FileName), JsonSerializer.Serialize(recording, Json) + "\n");
    }

    /// <summary>Whole lines up to about <see cref="HeadSize"/>, and at least one if there is one.</summary>
    private static string FirstLines(string text) => text[..(Math.Max(text.LastIndexOf('\n', HeadSize), text.IndexOf('\n')) + 1)];
}
