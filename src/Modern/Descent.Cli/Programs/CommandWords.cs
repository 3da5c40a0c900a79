using System.Text;

namespace Descent.Cli.Programs;

/// <summary>Splits a command into words by a shell's rules for quoting, but expands nothing.</summary>
internal static class CommandWords
{
    public static string[] Split(string command)
    {
        List<string> words = [];
        StringBuilder? word = null;
        char? quote = null;
        for (int i = 0; i < command.Length; i++)
        {
            char letter = command[i];
            if (quote is null && char.IsWhiteSpace(letter))
            {
                EndWord();
                continue;
            }

            word ??= new StringBuilder();
            if (letter == '\\' && i + 1 < command.Length && CanBeEscaped(command[i + 1], quote))
            {
                i++;
                word.Append(command[i]);
            }
            else if (letter == quote)
            {
                quote = null;
            }
            else if (quote is null && letter is '"' or '\'')
            {
                quote = letter;
            }
            else
            {
                word.Append(letter);
            }
        }

        if (quote is not null)
        {
            throw new BadInputException($"--command: a quote ({quote}) is opened and never closed.");
        }

        EndWord();
        return words is [not "", ..] ? [.. words] : throw new BadInputException("--command: it names no program.");

        void EndWord()
        {
            if (word is not null)
            {
                words.Add(word.ToString());
            }

            word = null;
        }
    }

    /// <summary>One spelling, on one line, for all the commands that have these words.</summary>
    public static string Join(IEnumerable<string> words) => string.Join(' ', words.Select(Quoted));

    // Anywhere else a backslash is itself, as it must be in a Windows path.
    private static bool CanBeEscaped(char letter, char? quote) => quote switch
    {
        null => letter is ' ' or '"' or '\'',
        '"' => letter is '"',
        _ => false,
    };

    private static string Quoted(string word)
    {
        bool isPlain = word is not "" && !word.Any(letter => char.IsWhiteSpace(letter) || letter is '"' or '\'');
        string oneLine = word.ReplaceLineEndings(@"\n").Replace("'", @"'\''", StringComparison.Ordinal);
        return isPlain ? word : $"'{oneLine}'";
    }
}
