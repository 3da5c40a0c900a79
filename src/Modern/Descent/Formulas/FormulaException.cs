using System.Globalization;
using System.Text;
using static System.FormattableString;

namespace Descent.Formulas;

/// <summary>
/// A mistake in a formula. The message gives the place, the line with a caret under it, and the likely cure.
/// </summary>
public sealed class FormulaException : FormatException
{
    // The part of a long line that is shown fits a terminal of 100 columns.
    private const int ShownBefore = 60;
    private const int ShownAfter = 30;

    private FormulaException(string message, int line, int column)
        : base(message)
    {
        Line = line;
        Column = column;
    }

    /// <summary>The line of the mistake, from 1.</summary>
    public int Line { get; }

    /// <summary>The column of the mistake, from 1.</summary>
    public int Column { get; }

    internal static FormulaException At(Place place, string problem, string cure)
    {
        string text = place.Source.Text;
        (int line, int lineStart) = FindLine(text, place.Offset);
        int column = place.Offset - lineStart + 1;
        string before = Before(text, lineStart, place.Offset);
        string caret = new string(' ', new StringInfo(before).LengthInTextElements) + "^";
        string heading = Invariant($"{place.Source.Title}, line {line}, column {column}: {problem}");
        string message = $"{heading}\n  {before}{After(text, place.Offset)}\n  {caret}\n{cure}";
        return new FormulaException(message, line, column);
    }

    private static (int Number, int Start) FindLine(string text, int offset)
    {
        int number = 1;
        int start = text.StartsWith('\uFEFF') ? Math.Min(1, offset) : 0;
        for (int i = 0; i < offset; i++)
        {
            if (Formulas.Source.IsLineBreak(text[i]) && !text.AsSpan(i).StartsWith("\r\n"))
            {
                number++;
                start = i + 1;
            }
        }

        return (number, start);
    }

    private static string Before(string text, int lineStart, int offset) => offset - lineStart > ShownBefore
        ? "..." + Printable(text[(offset - ShownBefore)..offset])
        : Printable(text[lineStart..offset]);

    private static string After(string text, int offset)
    {
        int end = offset;
        while (end <= offset + ShownAfter && LineContinues())
        {
            end++;
        }

        return Printable(text[offset..end]) + (LineContinues() ? "..." : "");

        bool LineContinues() => end < text.Length && !Formulas.Source.IsLineBreak(text[end]);
    }

    // Tabs and invisible characters would move the caret, and control characters would reach the terminal.
    private static string Printable(string text) => string.Concat(text.EnumerateRunes().Select(Printable));

    private static string Printable(Rune rune) => Rune.GetUnicodeCategory(rune) switch
    {
        UnicodeCategory.Control => " ",
        UnicodeCategory.Format => "",
        _ => rune.ToString(),
    };
}
