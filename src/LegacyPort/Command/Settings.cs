using System.Globalization;
using LegacyPort.Running;
using Microsoft.Extensions.Configuration;

namespace LegacyPort.Command;

/// <summary>The optional settings. A flag overrides the environment.</summary>
internal sealed record Settings(string InputFile, string OutputFolder, bool NoPause, int StallLimit, double[] StartPattern)
{
    public const string VariablePrefix = "NEURON_";

    private const string NoPauseFlag = "--no-pause";

    private static readonly Dictionary<string, string> KeysByFlag = new()
    {
        ["--input"] = "INPUT",
        ["--output"] = "OUTPUT",
        [NoPauseFlag] = "NO_PAUSE",
        ["--stall-limit"] = "STALL_LIMIT",
        ["--start"] = "START",
    };

    /// <exception cref="UsageException">A flag is unknown, or a value is missing or wrong.</exception>
    public static Settings Read(IReadOnlyList<string> arguments, IConfiguration variables)
    {
        IConfiguration configuration = new ConfigurationBuilder()
            .AddConfiguration(variables)
            .AddCommandLine([.. AsAssignments(arguments)], KeysByFlag)
            .Build();

        T Get<T>(string flag, T fallback, string allowed, Func<string, (bool IsValid, T Value)> parse)
        {
            string? text = configuration[KeysByFlag[flag]];
            return string.IsNullOrEmpty(text) ? fallback
                : parse(text) is (true, var value) ? value
                : throw new UsageException($"{flag} (or {VariablePrefix}{KeysByFlag[flag]}) cannot be '{text}'. Allowed: {allowed}.");
        }

        return new Settings(
            Get("--input", "dedomena.txt", "a file", ParsePath),
            Get("--output", ".", "a folder", ParsePath),
            Get(NoPauseFlag, false, "true or false", ParseSwitch),
            Get("--stall-limit", RunOptions.DefaultStallLimit, "a whole number of iterations, or 0 for no limit", ParseCount),
            Get("--start", [], "numbers with decimal points, separated by commas, such as 10,-5 or 0.5", ParsePattern));
    }

    /// <summary>The provider passes over what it does not understand and has no bare switches, so flags are checked here.</summary>
    private static IEnumerable<string> AsAssignments(IReadOnlyList<string> arguments)
    {
        for (int i = 0; i < arguments.Count; i++)
        {
            string[] parts = arguments[i].Split('=', 2);
            string flag = parts[0];
            if (!KeysByFlag.ContainsKey(flag))
            {
                throw new UsageException($"unknown argument '{arguments[i]}'. Allowed: {string.Join(", ", KeysByFlag.Keys)}, --help.");
            }

            bool valueFollows = i + 1 < arguments.Count && !arguments[i + 1].StartsWith("--", StringComparison.Ordinal);
            string value = parts.Length == 2 ? parts[1] : valueFollows ? arguments[++i] : flag == NoPauseFlag ? "true" : "";
            yield return value.Length > 0 ? $"{flag}={value}" : throw new UsageException($"{flag} needs a value.");
        }
    }

    private static (bool, string) ParsePath(string text) => (!string.IsNullOrWhiteSpace(text), text);

    private static (bool, bool) ParseSwitch(string text) => text.Trim().ToLowerInvariant() switch
    {
        "true" or "1" or "yes" => (true, true),
        "false" or "0" or "no" => (true, false),
        _ => (false, false),
    };

    private static (bool, int) ParseCount(string text) =>
        (int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int count) && count >= 0, count);

    private static (bool, double[]) ParsePattern(string text)
    {
        double[] pattern = Array.ConvertAll(
            text.Contains(',') ? text.Split(',') : text.Split(' ', StringSplitOptions.RemoveEmptyEntries),
            part => double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN);
        return (pattern.Length > 0 && Array.TrueForAll(pattern, double.IsFinite), pattern);
    }
}

/// <summary>A flag or environment variable that cannot be used.</summary>
internal sealed class UsageException(string message) : Exception(message);
