namespace Descent.Cli.Studies;

/// <summary>The keys of a study. Each plain one is also a flag of 'descent compare'.</summary>
internal static class StudyKeys
{
    public const string Set = "set", Sweep = "sweep", Variants = "variants", Cases = "cases", Version = "version";

    public static (string Name, string Placeholder, string Description)[] Plain { get; } =
    [
        ("problem", "a,b", "Built-in problems."),
        ("formula", "text", "A formula instead."),
        ("formula-file", "file", "A file that holds a formula."),
        ("size", "a,b", "Numbers of variables."),
        ("method", "a,b", "Methods; all that apply if not given."),
        ("start", "a,b,...", "The first point, as for solve."),
        ("lower", "a,b,...", "Lower bounds."),
        ("upper", "a,b,...", "Upper bounds."),
        ("maximize", "yes|no", "Seek the highest value."),
        ("tolerance", "t", "The gradient norm to reach, or the final width of an interval."),
        ("max-iterations", "k", "The limit on iterations of each run."),
        ("max-evaluations", "k", "The limit on evaluations of each run."),
        ("time-limit", "seconds", "The limit on time of each run; 10 if not given."),
        ("noise", "sigma", "Normal noise added to every value."),
        ("seeds", "k|a,b|a..b", "Seeds for random runs: 1 to k, a list, or a range."),
        ("rank-by", "measure", "seconds (the default), evaluations or f."),
        ("title", "text", "The report's title."),
        ("out", "folder", "Where to write; 'study' if not given."),
    ];

    /// <summary>The keys that say what is minimised, of which a run has one.</summary>
    public static string[] Targets { get; } = ["problem", "formula", "formula-file"];

    /// <summary>The keys of a whole study, which a case cannot change.</summary>
    public static string[] Global { get; } = ["rank-by", "title", "out", Cases, Version];

    /// <summary>The keys that can be swept besides the settings of methods. Each value makes a contest of its own.</summary>
    public static string[] Conditions { get; } = ["tolerance", "noise", "max-iterations", "max-evaluations"];

    /// <summary>The usual spelling of a key, which may also be written in camel case, with underscores or in the plural.</summary>
    public static string? Canonical(string typed) => All.FirstOrDefault(key => Bare(key) == Bare(typed));

    public static IEnumerable<string> All => Plain.Select(key => key.Name).Concat([Set, Sweep, Variants, Cases, Version]);

    private static string Bare(string key) => string.Concat(key.Where(letter => letter is not ('-' or '_'))).ToLowerInvariant().TrimEnd('s');
}
