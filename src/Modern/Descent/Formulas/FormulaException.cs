using System.Globalization;
using static System.FormattableString;

namespace Descent.Formulas;

/// <summary>A mistake in a formula. The message gives the place, the line with a caret under it, and the likely cure.</summary>
public sealed class FormulaException : FormatException
{
    private const int ShownBefore = 60, ShownAfter = 30;

    private FormulaException(string message, int line, int column)
        : base(message) => (Line, Column) = (line, column);

    /// <summary>The line of the mistake, from 1.</summary>
    public int Line { get; }

    /// <summary>The column of the mistake, from 1.</summary>
    public int Column { get; }

    internal static bool IsLineBreak(char c) => c is '\n' or '\r' or '\u0085' or '\u2028' or '\u2029';

    internal static FormulaException At(string text, int position, string problem, string cure)
    {
        int line = 1, start = text.StartsWith('\uFEFF') ? Math.Min(1, position) : 0;
        for (int i = 0; i < position; i++)
        {
            if (IsLineBreak(text[i]) && !text.AsSpan(i).StartsWith("\r\n"))
            {
                (line, start) = (line + 1, i + 1);
            }
        }

        int end = position;
        while (end < text.Length && end <= position + ShownAfter && !IsLineBreak(text[end]))
        {
            end++;
        }

        string before = position - start > ShownBefore ? "..." + Printable(text[(position - ShownBefore)..position]) : Printable(text[start..position]);
        string after = Printable(text[position..end]) + (end < text.Length && !IsLineBreak(text[end]) ? "..." : "");
        string caret = new string(' ', new StringInfo(before).LengthInTextElements) + "^";
        int column = position - start + 1;
        return new FormulaException(Invariant($"Formula, line {line}, column {column}: {problem}\n  {before}{after}\n  {caret}\n{cure}"), line, column);
    }

    // Tabs and invisible characters would move the caret, and control characters would reach the terminal.
    private static string Printable(string text) => string.Concat(text.EnumerateRunes().Select(rune => System.Text.Rune.GetUnicodeCategory(rune) switch
    {
        UnicodeCategory.Control => " ",
        UnicodeCategory.Format => "",
        _ => rune.ToString(),
    }));
}
