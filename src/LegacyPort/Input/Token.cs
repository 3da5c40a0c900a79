namespace LegacyPort.Input;

/// <summary>A run of characters between spaces, as typed, and its line.</summary>
internal sealed record Token(string Text, int Line)
{
    private const int LongestQuote = 30;

    // Greek capitals that look like Latin ones, and the typographic minus signs.
    private const string LookAlikes = "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧ\u2212\u2013";
    private const string Meanings = "abezhikmnoptyx--";

    /// <summary>The text in small Latin letters, character for character.</summary>
    public string Plain => string.Concat(Text.Select(character =>
        LookAlikes.IndexOf(character) is >= 0 and int index ? Meanings[index] : char.ToLowerInvariant(character)));

    /// <summary>The text for a message: short, and safe for a terminal.</summary>
    public string Quoted =>
        $"'{string.Concat(Text.Take(LongestQuote).Select(c => char.IsControl(c) ? '?' : c))}{(Text.Length > LongestQuote ? "..." : "")}'";

    public static List<Token> Split(string text)
    {
        var tokens = new List<Token>();
        string[] lines = text.Split(["\r\r\n", "\r\n", "\r", "\n", "\u0085", "\u2028"], StringSplitOptions.None);
        for (int i = 0; i < lines.Length; i++)
        {
            // DOS ends a file with Ctrl-Z, and pasted text brings invisible marks.
            string visible = string.Concat(lines[i].Where(c => c is not ('\0' or '\u001A' or '\uFEFF' or '\u200B' or '\u200E')));
            foreach (string word in visible.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            {
                tokens.Add(new Token(word, i + 1));
            }
        }

        return tokens;
    }
}
