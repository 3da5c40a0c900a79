using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace Descent.Cli.Tables;

/// <summary>The rows of a text whose cells are parted by one character, or by runs of spaces and tabs.</summary>
internal sealed class TextRows : RowReader
{
    public const char Spaces = ' ';

    private readonly CsvParser parser;
    private readonly List<string>? words;
    private int linesRead;

    public TextRows(TextReader text, char separator)
    {
        var format = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator.ToString(),
            IgnoreBlankLines = false,
            BadDataFound = null,
            BufferSize = 1 << 16,
            TrimOptions = separator == Spaces ? TrimOptions.None : TrimOptions.Trim,
            WhiteSpaceChars = separator == Spaces ? [] : [' '],
        };
        words = separator == Spaces ? [] : null;
        parser = new CsvParser(separator == Spaces ? new TabsAsSpaces(text) : text, format);
    }

    public override int Count => words?.Count ?? parser.Count;

    public override string Raw => parser.RawRecord;

    public override bool SpansLines => linesRead > Line;

    public override bool Read()
    {
        if (!parser.Read())
        {
            return false;
        }

        Line = linesRead + 1;
        linesRead = parser.RawRow;
        if (words is not null)
        {
            ReadWords(words);
        }

        return true;
    }

    public override void Dispose() => parser.Dispose();

    protected override string Text(int index) => words is null ? parser[index] : words[index];

    /// <summary>The cells that are not empty, up to a comment after the values.</summary>
    private void ReadWords(List<string> found)
    {
        found.Clear();
        for (int i = 0; i < parser.Count; i++)
        {
            string word = parser[i];
            if (word is "#" && found.Count > 0)
            {
                return;
            }

            if (word is not "")
            {
                found.Add(word);
            }
        }
    }

    private sealed class TabsAsSpaces(TextReader text) : TextReader
    {
        public override int Read(char[] buffer, int index, int count)
        {
            int length = text.Read(buffer, index, count);
            buffer.AsSpan(index, length).Replace('\t', ' ');
            return length;
        }

        protected override void Dispose(bool disposing)
        {
            text.Dispose();
            base.Dispose(disposing);
        }
    }
}
