namespace LegacyPort.Input;

/// <summary>A run of characters between spaces, as typed, and its line.</summary>
internal sealed record Token(string Text, int Line)
{
    private const int LongestQuote = 30;

    // Greek capitals that look like Latin ones, and the typographic minus signs.
    private const string LookAlikes = "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧ\u2212\u2013";
    private const string Meanings = "abezhikmnoptyx--";

    // DOS ends a file with Ctrl-Z, and pasted text brings invisible marks.
    private const string Invisibles = "\0\u001A\uFEFF\u200B\u200E";

    /// <summary>The text in small Latin letters, character for character.</summary>
    public string Plain
    {
        get
        {
            char[] plain = Text.ToCharArray();
            foreach (ref char character in plain.AsSpan())
            {
                int index = LookAlikes.IndexOf(character);
                character = index >= 0 ? Meanings[index] : char.ToLowerInvariant(character);
            }

            return new string(plain);
        }
    }

    /// <summary>The text for a message: short, and safe for a terminal.</summary>
    public string Quoted
    {
        get
        {
            string safe = string.Concat(Text.Take(LongestQuote).Select(c => char.IsControl(c) ? '?' : c));
            return Text.Length > LongestQuote ? $"'{safe}...'" : $"'{safe}'";
        }
    }

    public static List<Token> Split(string text)
    {
        var tokens = new List<Token>();
        string[] lines = text.Split(["\r\r\n", "\r\n", "\r", "\n", "\u0085", "\u2028"], StringSplitOptions.None);
        for (int i = 0; i < lines.Length; i++)
        {
            string visible = string.Concat(lines[i].Split(Invisibles.ToCharArray()));
            foreach (string word in visible.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            {
                tokens.Add(new Token(word, i + 1));
            }
        }

        return tokens;
    }
}
