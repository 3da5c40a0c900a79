namespace Descent.Cli.Tables;

/// <summary>One pass over the rows of a text or a sheet, blank ones included.</summary>
internal abstract class RowReader : IDisposable
{
    /// <summary>The line of the text, or the row of the sheet, on which the current row begins; from 1.</summary>
    public int Line { get; protected set; }

    public abstract int Count { get; }

    /// <summary>The row as it was written.</summary>
    public abstract string Raw { get; }

    /// <summary>Whether a quoted cell carries the row on to further lines.</summary>
    public virtual bool SpansLines => false;

    /// <summary>The trimmed text of a cell, which is empty beyond the end of the row.</summary>
    public string this[int index] => index < Count ? Cell.Trim(Text(index)) : "";

    /// <summary>The value of a cell that is stored as a number and not as text.</summary>
    public virtual double? Stored(int index) => null;

    public abstract bool Read();

    public abstract void Dispose();

    public string[] Cells() => [.. Enumerable.Range(0, Count).Select(index => this[index])];

    public List<SampleRow> Sample()
    {
        const int SampleSize = 1000;
        List<SampleRow> rows = [];
        while (rows.Count < SampleSize && Read())
        {
            string[] cells = Cells();
            if (!cells.All(Cell.IsDecoration))
            {
                rows.Add(new SampleRow(Line, cells, Raw));
            }
        }

        return rows;
    }

    protected abstract string Text(int index);
}

/// <summary>One of the first rows that are not blank, from which the layout of a table is judged.</summary>
internal sealed record SampleRow(int Line, string[] Cells, string Raw)
{
    public bool IsComment { get; } = Cell.BeginsComment(Cells[0]);

    /// <summary>The positions of the cells that hold numbers.</summary>
    public int[] Numbers { get; } = [.. Enumerable.Range(0, Cells.Length).Where(i => Numeral.Is(Cells[i]))];

    public int Filled => Cells.Count(cell => cell is not "");

    public string this[int index] => index < Cells.Length ? Cells[index] : "";
}
