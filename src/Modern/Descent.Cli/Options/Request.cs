namespace Descent.Cli.Options;

/// <summary>
/// The options that were given, as text, whether they came from flags or from a study file. Immutable, and equal to
/// another that holds the same text. Each reader returns null for an option that was not given.
/// </summary>
internal sealed class Request : IEquatable<Request>
{
    /// <summary>Stands between the values of a repeated option. No argument can contain it.</summary>
    public const char Separator = '\0';

    private readonly Dictionary<string, string> texts;

    private Request(Dictionary<string, string> texts) => this.texts = texts;

    public static Request Empty { get; } = new([]);

    public string? this[Flag flag] => texts.GetValueOrDefault(flag.Name);

    /// <summary>A copy with the option set or, given null, removed.</summary>
    public Request With(Flag flag, string? text)
    {
        Dictionary<string, string> changed = new(texts);
        if (text is null)
        {
            changed.Remove(flag.Name);
        }
        else
        {
            changed[flag.Name] = text;
        }

        return new Request(changed);
    }

    public Request WithAll(Flag flag, IEnumerable<string> values) =>
        With(flag, values.Any() ? string.Join(Separator, values) : null);

    public bool Has(Flag flag) => texts.ContainsKey(flag.Name);

    /// <summary>The values of a repeated option.</summary>
    public string[] All(Flag flag) => this[flag]?.Split(Separator) ?? [];

    public bool IsOn(Flag flag) => this[flag] is { } text && Spelling.YesOrNo(flag.ToString(), text);

    public long? Whole(Flag flag, long least, long most = long.MaxValue) =>
        this[flag] is { } text ? Numbers.Whole(flag.ToString(), text, least, most) : null;

    public double? AtLeastZero(Flag flag) => this[flag] is { } text ? Numbers.AtLeastZero(flag.ToString(), text) : null;

    public TimeSpan? Duration(Flag flag) => this[flag] is { } text ? Numbers.Duration(flag.ToString(), text) : null;

    public bool Equals(Request? other) =>
        other is not null && other.texts.Count == texts.Count && texts.All(other.texts.Contains);

    public override bool Equals(object? obj) => Equals(obj as Request);

    public override int GetHashCode() =>
        texts.Aggregate(0, (hash, entry) => hash ^ HashCode.Combine(entry.Key, entry.Value));
}
