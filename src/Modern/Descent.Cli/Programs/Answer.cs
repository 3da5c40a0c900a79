using System.Globalization;
using static System.FormattableString;

namespace Descent.Cli.Programs;

internal enum AnswerStatus
{
    Ok,

    /// <summary>The program exited with an error, or before it had answered.</summary>
    Failed,

    NoNumber,

    TimedOut,
}

/// <summary>What came of asking the program for one value.</summary>
/// <param name="Status">Whether there is a value, or why not.</param>
/// <param name="Value">NaN unless the status is <see cref="AnswerStatus.Ok"/>.</param>
/// <param name="Reason">What went wrong, worded to follow "The program".</param>
/// <param name="Errors">The end of what it wrote to its standard error.</param>
internal sealed record Answer(AnswerStatus Status, double Value = double.NaN, string Reason = "", string Errors = "")
{
    private const int LongestQuotation = 200;

    public double Seconds { get; init; }

    /// <summary>Whether the program ended as it does on Ctrl-C or on a request to terminate.</summary>
    public bool WasInterrupted { get; private init; }

    /// <summary>The answer of a program that exited with an error, or too early.</summary>
    public static Answer OfExit(int exitCode, string errors)
    {
        // 128 + SIGINT, 128 + SIGTERM, and Windows's STATUS_CONTROL_C_EXIT.
        bool wasInterrupted = exitCode is 130 or 143 or unchecked((int)0xC000013A);
        string reason = exitCode == 0 ? "exited without an answer" : Invariant($"exited with code {exitCode}");
        return new Answer(AnswerStatus.Failed, Reason: reason, Errors: errors) { WasInterrupted = wasInterrupted };
    }

    /// <summary>Reads a line that should be one number.</summary>
    public static Answer OfLine(string line, string errors)
    {
        if (Number(line) is { } value && !double.IsNaN(value))
        {
            return new Answer(AnswerStatus.Ok, value);
        }

        string quotation = line.Length > LongestQuotation ? line[..LongestQuotation] + "..." : line;
        string reason = line is "" ? "printed nothing" : $"printed '{quotation}', which is not a number";
        return new Answer(AnswerStatus.NoNumber, Reason: reason, Errors: errors);
    }

    public static Answer OfTimeout(TimeSpan limit, string errors) => new(
        AnswerStatus.TimedOut,
        Reason: $"gave no answer within {Numbers.Exact(limit.TotalSeconds)} s",
        Errors: errors)
    {
        Seconds = limit.TotalSeconds,
    };

    /// <summary>A number as C, Fortran, Python or R prints it, NaN and the infinities included.</summary>
    public static double? Number(string text) => text.Trim().ToLowerInvariant() switch
    {
        "inf" or "+inf" => double.PositiveInfinity,
        "-inf" => double.NegativeInfinity,

        // Fortran writes the exponent of a double with a D.
        var plain when double.TryParse(
            plain.Replace('d', 'e'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) => value,
        _ => null,
    };
}
