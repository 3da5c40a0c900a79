using System.Text.RegularExpressions;
using static System.FormattableString;

namespace Descent.Cli.Tables;

/// <summary>
/// Where the data of a table begin and what its columns are called. The commonest pattern of numbers in a row marks
/// the data; the header is sought above the first such row.
/// </summary>
internal sealed partial class Layout
{
    private readonly char? separator;

    /// <summary>The rows with the commonest pattern of numbers.</summary>
    private readonly SampleRow[] typical;

    /// <summary>The positions at which the data have anything at all.</summary>
    private readonly int[] occupied = [];

    /// <param name="sample">The first rows.</param>
    /// <param name="separator">Null for a sheet.</param>
    public Layout(List<SampleRow> sample, char? separator)
    {
        this.separator = separator;
        SampleRow[] rows = [.. sample.Where(row => !row.IsComment)];
        typical = TypicalRows(rows);
        if (typical is [])
        {
            SampleRow? widest = rows.MaxBy(row => row.Filled);
            FirstLine = (widest?.Line ?? 0) + 1;
            Name(widest?.Cells ?? []);
            return;
        }

        NumberColumns = typical[0].Numbers;
        int width = typical.Max(row => row.Cells.Length);
        occupied = [.. Enumerable.Range(0, width).Where(index => typical.Any(row => row[index] is not ""))];

        // Rows with a gap or a mistake in them are data too, if they stand under a header.
        SampleRow[] above = [.. rows.TakeWhile(row => row.Line < typical[0].Line).Reverse()];
        SampleRow[] flawed = [.. above.TakeWhile(HoldsData)];
        FirstLine = (flawed.LastOrDefault() ?? typical[0]).Line;
        if (NameFrom([.. above.Skip(flawed.Length).TakeWhile(row => !HoldsData(row))]))
        {
            return;
        }

        // Otherwise the nearest row with text over numbers may be a header such as "time,10,20", or a comment may be.
        SampleRow[] withGaps = [.. flawed.TakeWhile(row => !HasTextForNumber(row))];
        FirstLine = (withGaps.LastOrDefault() ?? typical[0]).Line;
        bool isNamed = NameFrom([.. above.Skip(withGaps.Length).Take(1)])
            || NameFrom([.. sample.Where(row => row.IsComment && row.Line < FirstLine).Reverse()]);
        HeaderIsDoubtful = isNamed;
        if (!isNamed)
        {
            DropHeader();
        }
    }

    public IReadOnlyList<Column> Columns { get; private set; } = [];

    /// <summary>The positions at which most rows have a number.</summary>
    public int[] NumberColumns { get; } = [];

    /// <summary>How many cells a row may have.</summary>
    public int Width { get; private set; }

    public int FirstLine { get; }

    public bool HasHeader { get; private set; }

    /// <summary>Whether what was taken for the header could also be a title or a comment.</summary>
    public bool HeaderIsDoubtful { get; private set; }

    /// <summary>Whether there are rows enough of numbers enough to be a table, and not a page of notes.</summary>
    public bool IsSubstantial => typical.Length > 1 && NumberColumns.Length > 1;

    public void DropHeader()
    {
        string?[] aliases = occupied.Length == 2 ? ["x", "y"] : new string?[occupied.Length];
        Columns = [.. occupied.Select((index, i) => new Column(index, Invariant($"c{i + 1}"), aliases[i]))];
        Width = typical.Max(row => row.Cells.Length);
        HasHeader = false;
        HeaderIsDoubtful = false;
    }

    /// <summary>Rows of one number are passed over if possible: above a table they are settings, "gain,10".</summary>
    private static SampleRow[] TypicalRows(SampleRow[] rows)
    {
        IEnumerable<SampleRow[]> patterns = rows
            .Where(row => row.Numbers.Length > 0)
            .GroupBy(row => string.Join(' ', row.Numbers), (_, group) => group.ToArray());
        return patterns.MaxBy(group => (group.Length > 1 && group[0].Numbers.Length > 1, group.Length, group[^1].Line))
            ?? [];
    }

    private bool HoldsData(SampleRow row)
    {
        string[] cells = [.. NumberColumns.Select(index => row[index])];
        bool isUnitsWithOne = cells.Any(Units.IsUnit) && cells.All(cell => cell is "1" || !Numeral.Is(cell));
        return !isUnitsWithOne && (cells.Any(Numeral.Is) || (cells.All(Cell.IsMissing) && cells.Any(Cell.SaysMissing)));
    }

    private bool HasTextForNumber(SampleRow row) =>
        NumberColumns.Any(index => !Cell.IsMissing(row[index]) && !Numeral.Is(row[index]));

    /// <summary>Takes the names from the row above the units, or else from the nearest row that has enough.</summary>
    /// <param name="candidates">Rows above the data, the nearest first.</param>
    private bool NameFrom(SampleRow[] candidates)
    {
        // Some programs write a row of remarks between the units and the data.
        IEnumerable<SampleRow> aboveUnits = candidates.Take(3).Zip(candidates.Skip(1))
            .Where(pair => pair.First.Line == pair.Second.Line + 1 && Units.FillRow(Uncommented(pair.First)))
            .Select(pair => pair.Second);
        foreach (SampleRow row in aboveUnits.Concat(candidates))
        {
            if (NamesIn(row) is { } names)
            {
                Name(names);
                return true;
            }
        }

        // Too few names: a title with a comma in it, or a header over numbers with commas in them.
        if (separator != TextRows.Spaces && candidates is [{ Filled: > 1, IsComment: false } nearest, ..])
        {
            Name(nearest.Cells);
            HeaderIsDoubtful = true;
            return true;
        }

        return false;
    }

    /// <returns>A name for each position, or null if the row does not fit the data.</returns>
    private string[]? NamesIn(SampleRow row)
    {
        string[] cells = Uncommented(row);
        if (separator != TextRows.Spaces)
        {
            // An index in the first column often has no name.
            bool namesTheNumbers = NumberColumns.All(index => index == 0 || cells.ElementAtOrDefault(index) is [_, ..]);
            if (namesTheNumbers && cells.Count(cell => cell is not "") >= Math.Min(2, occupied.Length))
            {
                return cells;
            }
        }

        HeaderIsDoubtful = true;
        string[][] readings = separator == TextRows.Spaces || row.Filled == 1 ? Readings(row, cells) : [];
        if (readings.FirstOrDefault(Fits) is { } names)
        {
            return [.. Enumerable.Range(0, occupied[^1] + 1).Select(index => NameAt(names, index))];
        }

        // R writes no name above its row numbers.
        bool hasRowNumbers = separator != ',' && typical.All(data => data[0].All(char.IsAsciiDigit));
        if (hasRowNumbers && cells.Length == occupied.Length - 1 && row.Raw.StartsWith('"'))
        {
            return ["", .. cells];
        }

        HeaderIsDoubtful = false;
        return null;
    }

    /// <summary>
    /// Whether there is a name for each column. A last column of remarks may have any number of words.
    /// </summary>
    private bool Fits(string[] names)
    {
        bool endsInRemarks = occupied[^1] > NumberColumns[^1] && names.Length == NumberColumns[^1] + 2;
        return names.Length == occupied.Length || endsInRemarks;
    }

    private string NameAt(string[] names, int index) => names.ElementAtOrDefault(Array.IndexOf(occupied, index)) ?? "";

    /// <summary>Ways to part a header where spaces may stand both between names and inside them.</summary>
    private static string[][] Readings(SampleRow row, string[] cells)
    {
        string text = row.Filled == 1 ? string.Concat(cells) : CommentMark().Replace(row.Raw.Trim(), "");
        string[] words = [.. NameWithUnit().Matches(text).Select(match => match.Value.Trim('"'))];
        string[] afterLabel = words is [[.., ':'], .. var rest] ? rest : words;
        return [afterLabel, WideGap().Split(text), text.Split(',', StringSplitOptions.TrimEntries)];
    }

    private string[] Uncommented(SampleRow row)
    {
        if (!row.IsComment)
        {
            return row.Cells;
        }

        string first = CommentMark().Replace(row.Cells[0], "");
        return first is "" && separator == TextRows.Spaces ? row.Cells[1..] : [first, .. row.Cells[1..]];
    }

    private void Name(string[] names)
    {
        Columns = [.. names.Select((name, index) => new Column(index, name)).Where(column => column.Name is not "")];
        Width = names.Length;
        HasHeader = true;
    }

    [GeneratedRegex(@"^([#%!]+|//)\s*")]
    private static partial Regex CommentMark();

    [GeneratedRegex("""("[^"]*"|\S+)( ([(\[][^)\]]*[)\]]|/ \S+))?""")]
    private static partial Regex NameWithUnit();

    [GeneratedRegex(@"\s{2,}")]
    private static partial Regex WideGap();
}
