using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Configuration;

namespace Descent.Cli.Studies;

/// <summary>Keys with their values, lists joined by commas. Nested keys are written set:name, sweep:name and variants:label:name.</summary>
internal sealed class StudyLayer() : Dictionary<string, string?>(StringComparer.OrdinalIgnoreCase);

/// <summary>A JSON or INI study file: its own keys, and those of each of its cases.</summary>
internal sealed record StudyFile(StudyLayer Top, IReadOnlyList<StudyLayer> Cases)
{
    private const string CurrentVersion = "1";

    public static StudyFile Empty => new([], []);

    public static StudyFile Read(string path)
    {
        IConfiguration file = Load(path);
        if (file[StudyKeys.Version] is { } version and not CurrentVersion)
        {
            throw new BadInputException($"{path} has the format version {version}; this release reads version {CurrentVersion}.");
        }

        IEnumerable<IConfigurationSection> cases = file.GetChildren().Where(key => StudyKeys.Canonical(key.Key) == StudyKeys.Cases).SelectMany(key => key.GetChildren());
        return new StudyFile(Layer(path, file, isCase: false), [.. cases.Select(section => Layer(path, section, isCase: true))]);
    }

    private static IConfiguration Load(string path)
    {
        string text = TextFile.Read("study file", path).ReplaceLineEndings("\n");
        using var stream = new MemoryStream(Encoding.UTF8.GetBytes(text));
        bool isJson = path.EndsWith(".json", StringComparison.OrdinalIgnoreCase) || text.TrimStart().StartsWith('{');
        try
        {
            return (isJson ? new ConfigurationBuilder().AddJsonStream(stream) : new ConfigurationBuilder().AddIniStream(stream)).Build();
        }
        catch (JsonException broken)
        {
            throw new BadInputException(FormattableString.Invariant($"{path}, line {broken.LineNumber + 1}: {broken.Message.Split(" LineNumber")[0]}"));
        }
        catch (FormatException broken)
        {
            throw new BadInputException($"{path}: {broken.Message}");
        }
    }

    private static StudyLayer Layer(string path, IConfiguration section, bool isCase)
    {
        if (section is IConfigurationSection { Value: not null } plain)
        {
            throw new BadInputException($"{path}: '{plain.Path}' must be a group of keys.");
        }

        StudyLayer layer = [];
        foreach (IConfigurationSection child in section.GetChildren())
        {
            if (StudyKeys.Canonical(child.Key) is null
                && StudyFlags.All.FirstOrDefault(flag => flag.IsSpelt(child.Key)) is { } flagOnly)
            {
                throw new BadInputException(
                    $"{path}: a study file is data, and may not hold '{child.Path}'. Give it as the flag {flagOnly}.");
            }

            string key = StudyKeys.Canonical(child.Key)
                ?? throw new BadInputException($"{path}: the key '{child.Path}' is unknown.{Spelling.Suggestion(child.Key, StudyKeys.All)} The keys are {string.Join(", ", StudyKeys.All)}.");
            if (isCase && StudyKeys.Global.Contains(key))
            {
                throw new BadInputException($"{path}: '{child.Path}' belongs to the whole study, not to a case.");
            }

            if (key != StudyKeys.Cases || child.Value is not null)
            {
                Flatten(path, child, key, key switch { StudyKeys.Variants => 2, StudyKeys.Set or StudyKeys.Sweep or StudyKeys.Cases => 1, _ => 0 }, layer);
            }
        }

        if (layer.GetValueOrDefault("formula-file") is { } formulaFile)
        {
            layer["formula-file"] = Path.Combine(Path.GetDirectoryName(path) ?? "", formulaFile);
        }

        return layer;
    }

    private static void Flatten(string path, IConfigurationSection section, string key, int depth, StudyLayer layer)
    {
        IConfigurationSection[] children = [.. section.GetChildren()];
        bool isList = children.Length > 0 && children.All(child => child.Value is not null && child.Key.All(char.IsAsciiDigit));
        if (depth > 0 ? isList || !string.IsNullOrEmpty(section.Value) : !isList && (children.Length > 0 || string.IsNullOrWhiteSpace(section.Value)))
        {
            throw new BadInputException($"{path}: '{section.Path}' must be {(depth > 0 ? "a group of keys" : "a value or a list of values")}.");
        }

        if (depth > 0)
        {
            Array.ForEach(children, child => Flatten(path, child, $"{key}:{child.Key}", depth - 1, layer));
        }
        else if (!layer.TryAdd(key, section.Value ?? string.Join(StudyKeys.SeparatorOf(key), children.Select(child => child.Value))))
        {
            throw new BadInputException($"{path}: '{section.Path}' is given twice.");
        }
    }
}
