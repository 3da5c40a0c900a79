namespace Descent.Cli;

/// <summary>Settings written as name=value.</summary>
internal static class Assignments
{
    public static Dictionary<string, string> Parse(string flag, IEnumerable<string>? assignments)
    {
        Dictionary<string, string> settings = [];
        foreach (string assignment in assignments ?? [])
        {
            string[] sides = assignment.Split('=', 2, StringSplitOptions.TrimEntries);
            if (sides is not [var name, var value] || name.Contains(':'))
            {
                throw new BadInputException($"{flag}: '{assignment}' must have the form name=value.");
            }

            if (!settings.TryAdd(name.ToLowerInvariant(), value))
            {
                throw new BadInputException($"{flag}: '{name}' is given twice.");
            }
        }

        return settings;
    }

    public static string AsText(this IReadOnlyDictionary<string, string> settings) =>
        string.Join(' ', settings.Select(setting => $"{setting.Key}={setting.Value}"));
}
