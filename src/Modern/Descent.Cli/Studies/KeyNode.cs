namespace Descent.Cli.Studies;

/// <summary>A key of a JSON or INI file, with its value or the keys under it in the order written.</summary>
/// <param name="name">As it was typed. The items of a JSON list are named 0, 1, ...</param>
/// <param name="path">Its name after those of the keys above it, as in cases:0:size.</param>
/// <param name="line">Where it is, from 1.</param>
internal sealed class KeyNode(string name, string path, int line)
{
    public string Name => name;

    public string Path => path;

    public int Line => line;

    public string? Text { get; set; }

    public List<KeyNode> Children { get; } = [];

    public bool IsList =>
        Children is not [] && Children.All(child => child.Text is not null && child.Name.All(char.IsAsciiDigit));

    /// <summary>The key at a path below this one. A group that is named again is continued; a value is not.</summary>
    public KeyNode Open(string below, int atLine) =>
        below.Split(':', StringSplitOptions.TrimEntries).Aggregate(this, (node, part) => node.Child(part, atLine));

    /// <summary>A further item of a list.</summary>
    public KeyNode Append(int atLine) => Add(Numbers.Exact(Children.Count), atLine);

    private KeyNode Child(string part, int atLine) =>
        Children.Find(child => child.Text is null && child.Name.Equals(part, StringComparison.OrdinalIgnoreCase))
        ?? Add(part, atLine);

    private KeyNode Add(string part, int atLine)
    {
        Children.Add(new KeyNode(part, path is "" ? part : $"{path}:{part}", atLine));
        return Children[^1];
    }
}
