using Descent.Cli.Options;

namespace Descent.Cli.Studies;

/// <summary>The keys of a study: the options of <see cref="StudyFlags"/>, and a few that arrange a file.</summary>
internal static class StudyKeys
{
    public const string Set = "set";
    public const string Sweep = "sweep";
    public const string Variants = "variants";
    public const string Cases = "cases";
    public const string Version = "version";

    /// <summary>A case's name, where it is an item of a list.</summary>
    public const string Name = "name";

    /// <summary>The keys that say what is minimised, of which a run has one.</summary>
    public static string[] Targets { get; } = [.. ObjectiveFlags.Sources.Select(flag => flag.Name)];

    /// <summary>The keys of a whole study, which a case cannot change.</summary>
    public static string[] Global { get; } = ["rank-by", "title", "out", Cases, Version];

    /// <summary>What can be swept besides the settings of methods. Each value makes a contest of its own.</summary>
    public static string[] Conditions { get; } = ["tolerance", "noise", "max-iterations", "max-evaluations"];

    public static IEnumerable<string> All => InFiles.Select(flag => flag.Name).Concat(Structural);

    /// <summary>The keys that arrange a file, and have no flag.</summary>
    private static string[] Structural => [Variants, Cases, Version];

    private static IEnumerable<Flag> InFiles => StudyFlags.All.Where(flag => !flag.IsFlagOnly);

    /// <summary>The usual spelling of a key that a file may hold.</summary>
    public static string? Canonical(string typed) =>
        InFiles.FirstOrDefault(flag => flag.IsSpelt(typed)) is { } known
            ? Of(known)
            : Structural.FirstOrDefault(key => Flag.Stem(key) == Flag.Stem(typed));

    /// <summary>The usual spelling of a name under set, sweep or a variant.</summary>
    public static string SettingName(string typed) =>
        Conditions.FirstOrDefault(name => Flag.Stem(name) == Flag.Stem(typed))
        ?? typed.ToLowerInvariant().Replace('_', '-');

    /// <summary>The key under which a layer holds an option.</summary>
    public static string Of(Flag flag) => MethodFlags.Shorthands.Contains(flag) ? $"{Set}:{flag.Name}" : flag.Name;

    /// <summary>What joins the items of a list. Those of a repeated option may themselves hold commas.</summary>
    public static char SeparatorOf(string key) =>
        StudyFlags.All.Any(flag => flag.Name == key && flag.Kind == FlagKind.Repeated) ? Request.Separator : ',';
}
