using System.Globalization;
using static System.FormattableString;

namespace LegacyPort.Input;

/// <summary>Takes letters and numbers from a text one after another, and says where and why one is wrong.</summary>
internal sealed class FieldReader(string text)
{
    private const NumberStyles Real =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    private readonly List<Token> tokens = Token.Split(text);
    private readonly List<string> warnings = [];
    private int next;
    private string field = "";

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>The value read last.</summary>
    public Token Current => tokens[next - 1];

    public IReadOnlyList<Token> Remaining => tokens[next..];

    /// <param name="name">The field, for messages.</param>
    /// <param name="letters">The choices.</param>
    /// <param name="allowed">The choices in words.</param>
    /// <param name="followers">What the next value can start with: the old program needs no space before it.</param>
    /// <returns>The position of the letter in <paramref name="letters"/>.</returns>
    public int Letter(string name, string letters, string allowed, string followers)
    {
        string plain = Take(name, allowed).Plain;
        int index = letters.IndexOf(plain[0]);
        bool nextValueFollows = plain.Length > 1 && followers.Contains(plain[1]);
        bool isWord = plain.Length > 2 && char.IsLetter(plain[2]);
        if (index >= 0 && nextValueFollows && !isWord)
        {
            SplitCurrent(1);
        }

        if (index < 0 || Current.Text.Length != 1)
        {
            string hint = Current.Text.Any(IsGreek) ? " (it is typed in Greek)" : "";
            throw Error($"{Current.Quoted} is not a known letter{hint}", allowed);
        }

        return index;
    }

    public int Integer(string name, string allowed)
    {
        Take(name, allowed);
        if (LooksGrouped('.'))
        {
            throw Ambiguous(allowed);
        }

        double value = ParseCurrent(allowed);
        if (value != Math.Floor(value))
        {
            throw Error($"{Current.Quoted} is not a whole number", allowed);
        }

        return value is >= int.MinValue and <= int.MaxValue
            ? (int)value
            : throw Error(Invariant($"{Current.Quoted} is too large: whole numbers end at {int.MaxValue}"), allowed);
    }

    /// <param name="name">The field, for messages.</param>
    /// <param name="range">The usual values in words. Others are read with a warning.</param>
    /// <param name="isUsual">Tests that range.</param>
    /// <param name="followers">Letters that may follow without a space.</param>
    public double Number(string name, string range, Func<double, bool> isUsual, string followers = "")
    {
        string allowed = $"a number, normally {range}";
        string plain = Take(name, allowed).Plain;
        if (plain.AsSpan().IndexOfAny(followers) is > 0 and int letter && char.IsAsciiDigit(plain[letter - 1]))
        {
            SplitCurrent(letter);
        }

        double value = ParseCurrent(allowed);
        WarnUnless(double.IsFinite(value) && isUsual(value), range);
        if (LooksGrouped('.') && Current.Text.EndsWith("000", StringComparison.Ordinal))
        {
            string reading = Invariant($"{Current.Quoted} is read as {value}, as in the old program");
            Warn(Current.Line, field, $"{reading}; the point does not mark thousands");
        }

        return value;
    }

    public void WarnUnless(bool isUsual, string range)
    {
        if (!isUsual)
        {
            string problem = $"{Current.Quoted} is outside the usual range ({range})";
            Warn(Current.Line, field, $"{problem}; it is used as in the old program");
        }
    }

    public void Warn(int line, string subject, string message) =>
        warnings.Add(Invariant($"line {line}, {subject}: {message}."));

    /// <summary>An error in the value read last.</summary>
    public InputException Error(string problem, string allowed) => new(Current.Line, field, problem, allowed);

    private static bool IsGreek(char character) => character is >= '\u0370' and <= '\u03FF';

    private Token Take(string name, string allowed)
    {
        field = name;
        if (next < tokens.Count)
        {
            return tokens[next++];
        }

        if (next == 0)
        {
            throw new InputException(1, name, "the value is missing: the file is empty", allowed);
        }

        bool allOnOneLine = next > 1 && tokens[0].Line == Current.Line;
        int line = allOnOneLine ? Current.Line : Current.Line + 1;
        throw new InputException(line, name, $"the value is missing: the file ends after {Current.Quoted}", allowed);
    }

    private void SplitCurrent(int length)
    {
        tokens.Insert(next, Current with { Text = Current.Text[length..] });
        tokens[next - 1] = Current with { Text = Current.Text[..length] };
    }

    private double ParseCurrent(string allowed)
    {
        if (LooksGrouped(','))
        {
            throw Ambiguous(allowed);
        }

        string plain = Current.Plain.Replace(',', '.');
        if (plain is "inf" or "+inf" or "-inf")
        {
            plain += "inity";
        }

        if (double.TryParse(plain, Real, CultureInfo.InvariantCulture, out double value) && !double.IsNaN(value))
        {
            return value;
        }

        bool hasSeveralMarks = plain.AsSpan().Count('.') > 1;
        string hint = hasSeveralMarks ? " (use one decimal mark and no thousands separators)" : "";
        throw Error($"{Current.Quoted} is not a number{hint}", allowed);
    }

    /// <summary>Whether the mark could separate thousands, as in 1,000 but not in 0,001 or 1,5.</summary>
    private bool LooksGrouped(char mark) =>
        Current.Plain.TrimStart('+', '-').Split(mark) is [{ Length: >= 1 and <= 3 } head, { Length: 3 } tail]
        && head[0] != '0'
        && (head + tail).All(char.IsAsciiDigit);

    private InputException Ambiguous(string allowed)
    {
        string asDecimal = Current.Plain.Replace(',', '.');
        string asThousands = asDecimal.Replace(".", "", StringComparison.Ordinal);
        string shortDecimal = asDecimal.TrimEnd('0').TrimEnd('.');
        return Error($"{Current.Quoted} is ambiguous: write {asThousands} or {shortDecimal}", allowed);
    }
}
