using System.Text.RegularExpressions;
using Descent.Cli.Options;
using Descent.Cli.Solving;

namespace Descent.Cli.Studies;

/// <summary>Refuses a list of numbers whose commas may be decimal: 0,01 must not run as 0 and 1.</summary>
internal static partial class DecimalCommas
{
    /// <param name="place">The file and line, or the flag.</param>
    /// <param name="key">The key, as a layer holds it.</param>
    /// <param name="text">One value as it was typed.</param>
    /// <param name="isFlag">On a command line, a list has no spaces, so 0,1 is two values there.</param>
    public static void Refuse(string place, string key, string text, bool isFlag = false)
    {
        string name = key.Split(':')[^1];
        bool isSwept = key.StartsWith(StudyKeys.Sweep + ':', StringComparison.Ordinal);
        bool isPoint = VariableFlags.All.Any(flag => flag.Name == key);
        bool isList = isSwept || isPoint || name is "size" or "seeds";
        if (!isList || WholeNumbersAtComma().Matches(text) is not { Count: > 0 } pairs)
        {
            return;
        }

        // Nobody writes 01 in a list. Nor does 1,2,3 look like fractions, but 1,5 and "1,5, 2,5" do.
        bool partsItemsOtherwise = text.Contains(", ", StringComparison.Ordinal) || text.Contains(';');
        bool mayBeFractions = isSwept && !isFlag && (partsItemsOtherwise || text.Count(',') == 1);
        bool IsAmbiguous(Match pair) => pair.Groups["after"].Value is ['0', >= '0' and <= '9', ..]
            || (mayBeFractions && Takes(name, pair.Value.Replace(',', '.')));

        if (pairs.FirstOrDefault(IsAmbiguous) is { Value: var typed })
        {
            string fraction = typed.Replace(',', '.');
            string number = Takes(name, fraction) || isPoint
                ? $"{fraction} with a decimal point"
                : "a number with no separator for thousands";
            throw new BadInputException($"{place}: '{typed}' in {name} is ambiguous. "
                + $"Write {number}, or a list with a space after each comma.");
        }
    }

    /// <summary>Whether a key could have this fractional value, as noise can and memory cannot.</summary>
    private static bool Takes(string name, string fraction) =>
        name is "noise" or "tolerance" || MethodCatalog.All.Any(method => Takes(method, name, fraction));

    private static bool Takes(NamedMethod method, string name, string fraction)
    {
        try
        {
            method.With(new Dictionary<string, string> { [name] = fraction }, size: 1);
            return true;
        }
        catch (BadInputException)
        {
            return false;
        }
    }

    [GeneratedRegex(@"(?<![\d.eE+-])-?\d+,(?<after>\d+([eE][-+]?\d+)?)(?![\d.])")]
    private static partial Regex WholeNumbersAtComma();
}
