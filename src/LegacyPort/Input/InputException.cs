namespace LegacyPort.Input;

/// <summary>An input that cannot be run. The message leaves naming the file to the caller.</summary>
internal sealed class InputException(int? line, string field, string problem, string allowed)
    : Exception(line is null
        ? $"{problem}. Allowed: {allowed}."
        : FormattableString.Invariant($"line {line}, {field}: {problem}. Allowed: {allowed}."))
{
    /// <summary>Counted from 1; null when the file as a whole is at fault.</summary>
    public int? Line { get; } = line;

    public string Field { get; } = field;

    public string Allowed { get; } = allowed;
}
