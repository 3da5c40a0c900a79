using System.Text.RegularExpressions;

namespace Descent.Cli.Tables;

/// <summary>Recognises units of measurement, after a column's name or in a row of their own.</summary>
internal static partial class Units
{
    private const string Prefixed =
        "[fpnuµμmcdhkMG]?(s|m|g|l|L|V|A|W|J|N|K|M|F|C|T|S|Hz|Pa|eV|mol|bar|Bq|Gy|Ω|[Oo]hms?|rad)";

    private const string Words = "(?i:sec(ond)?s?|min(ute)?s?|h|hrs?|hours?|d|days?|weeks?|yrs?|years"
        + "|deg(ree)?s?|deg ?[CF]|met(er|re)s?|volts?|amps?|kelvin|celsius"
        + "|counts|cts|cps|cpm|cells|rpm|ppm|ppb|psi|atm|torr|mmHg|dBm?|ft|lbs?"
        + "|percent|pct|a\\.? ?u\\.?|arb\\.?( ?units?)?|units?|[°º] ?[CFK]?|%|‰|Å|℃|\\$|€|£|usd|eur)";

    private const string Factor = $"({Prefixed}|{Words})(\\^?-?[1-4]|⁻?[¹²³])?";

    public static bool IsUnit(string text) => Unit().IsMatch(text);

    /// <summary>Whether a row under the names gives their units: at least half of its cells do.</summary>
    public static bool FillRow(IEnumerable<string> cells)
    {
        string[] filled = [.. cells.Where(cell => cell is not "")];
        bool namesVariable = filled.Any(cell => cell.ToLowerInvariant() is "x" or "y" or "time" || cell is "t");
        int units = filled.Count(cell => cell is "-" or "–" or "1" || Bracketed().IsMatch(cell) || IsUnit(cell));
        return !namesVariable && 2 * units >= filled.Length;
    }

    /// <summary>The "Time" of "Time (s)", "Time [s]", "Time / s", "Time, s", "Time in s" and "Time_s".</summary>
    public static string Strip(string name)
    {
        // Without brackets only a known unit counts, or k would match a column k_obs.
        IEnumerable<Match> joints = Joint().Matches(name).Where(joint => IsUnit(name[(joint.Index + joint.Length)..]));
        return BeforeTrailingBrackets().Matches(name).Concat(joints)
            .Select(match => name[..match.Index])
            .FirstOrDefault(IsQuantity, name);
    }

    /// <summary>What follows a bare number or a function, as in "1/T" and "ln(k)", is not a unit.</summary>
    private static bool IsQuantity(string text) => text.Any(char.IsLetter) && !EndsInFunction().IsMatch(text);

    [GeneratedRegex($"^(1?/)?{Factor}( ?[/*·. ] ?{Factor})*$", RegexOptions.ExplicitCapture)]
    private static partial Regex Unit();

    [GeneratedRegex(@"^[(\[{（].*[)\]}）]$")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"[\s_/,]*[(\[{（](?=.*[)\]}）]$)")]
    private static partial Regex BeforeTrailingBrackets();

    [GeneratedRegex(@"\b(ln|lg|log\d*|sqrt|sin|cos|tan)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex EndsInFunction();

    [GeneratedRegex(@" in |[\s_/,]+")]
    private static partial Regex Joint();
}
