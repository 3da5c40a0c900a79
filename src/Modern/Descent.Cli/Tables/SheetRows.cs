using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace Descent.Cli.Tables;

/// <summary>The rows of one sheet of an Excel workbook.</summary>
internal sealed class SheetRows : RowReader
{
    private readonly string name;
    private readonly IExcelDataReader workbook;

    /// <param name="path">The workbook.</param>
    /// <param name="name">What errors call it.</param>
    public SheetRows(string path, string name)
    {
        this.name = name;
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        FileStream file = TableFile.OpenShared(path);
        try
        {
            workbook = Guarded(() => Open(file));
        }
        catch (BadInputException)
        {
            file.Dispose();
            throw;
        }
    }

    public string Sheet => workbook.Name;

    public bool IsHidden => workbook.VisibleState is "hidden" or "veryhidden";

    public override int Count => workbook.FieldCount;

    public override string Raw => string.Join('\t', Cells());

    /// <summary>A zip archive (.xlsx) or a compound file (.xls).</summary>
    public static bool IsWorkbook(ReadOnlySpan<byte> head) =>
        head is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public bool NextSheet()
    {
        Line = 0;
        return Guarded(workbook.NextResult);
    }

    public override bool Read()
    {
        Line++;
        return Guarded(workbook.Read);
    }

    public override double? Stored(int index) => index < Count ? workbook.GetValue(index) as double? : null;

    public override void Dispose() => workbook.Dispose();

    protected override string Text(int index) => workbook.GetValue(index) switch
    {
        DateTime date => date.ToString("s", CultureInfo.InvariantCulture),
        var value => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    private IExcelDataReader Open(FileStream file)
    {
        if (file.ReadByte() == 'P')
        {
            using var archive = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
            TextFile.RequireSize("unpacked", name, archive.Entries.Sum(entry => entry.Length));
        }

        file.Position = 0;
        return ExcelReaderFactory.CreateReader(file);
    }

    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception problem) when (problem is ExcelReaderException or InvalidDataException or XmlException)
        {
            throw new BadInputException(
                $"{name} cannot be read as an Excel workbook: {problem.Message} Save it as .xlsx or CSV.");
        }
    }
}
