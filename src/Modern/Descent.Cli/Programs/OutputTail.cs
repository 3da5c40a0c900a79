namespace Descent.Cli.Programs;

/// <summary>The end of what a program writes to one stream, kept in bounded memory however much that is.</summary>
internal sealed class OutputTail
{
    /// <summary>Enough for the end of a stack trace, and far more than any number needs.</summary>
    private const int MostCharacters = 2000;

    private const string CutMark = "...";
    private const int ChunkCharacters = 16_384;

    // The white space after the text. It is held apart so that a flood of blank lines cannot push the text out.
    private string gap = "";

    /// <summary>The last characters, without the white space that ends them.</summary>
    public string Text { get; private set; } = "";

    /// <summary>The last line that is not empty. A carriage return, as progress bars use, also ends a line.</summary>
    public string LastLine => Text[(Text.AsSpan().LastIndexOfAny('\n', '\r') + 1)..].Trim();

    public async Task ReadToEndAsync(TextReader stream)
    {
        char[] chunk = new char[ChunkCharacters];
        for (int length; (length = await stream.ReadAsync(chunk)) > 0;)
        {
            Append(chunk.AsSpan(0, length));
        }
    }

    public void Append(ReadOnlySpan<char> chunk)
    {
        ReadOnlySpan<char> visible = chunk.TrimEnd();
        if (!visible.IsEmpty)
        {
            string joined = string.Concat(Text, gap, visible);
            Text = joined.Length > MostCharacters ? CutMark + joined[^MostCharacters..] : joined;
            gap = "";
        }

        ReadOnlySpan<char> space = chunk[visible.Length..];
        if (space.ContainsAny('\n', '\r'))
        {
            gap = "\n";
        }
        else if (!space.IsEmpty && gap is "")
        {
            gap = " ";
        }
    }
}
