using Descent.Cli.Options;
using Descent.Cli.Solving;
using Microsoft.Extensions.Configuration;

namespace Descent.Cli.Studies;

/// <summary>A method as a case enters it: under its own name or a variant's, with its fixed settings.</summary>
internal sealed record Entrant(string Name, NamedMethod Method, IReadOnlyDictionary<string, string> Settings);

/// <summary>The keys of one case: the file's, overridden by the case's own, overridden by the flags.</summary>
internal sealed class StudyCase
{
    private const string DefaultTimeLimit = "10";
    private const int MostSeeds = 100_000;

    private readonly IConfiguration keys;

    public StudyCase(params StudyLayer[] layers)
    {
        var builder = new ConfigurationBuilder();
        foreach (StudyLayer layer in layers)
        {
            builder.AddInMemoryCollection(layer.Keys.SelectMany(Displaced).Except(layer.Keys).ToDictionary(key => key, string? (_) => null)).AddInMemoryCollection(layer);
        }

        keys = builder.Build();
        Fixed = Group(StudyKeys.Set);
        Sweeps = Group(StudyKeys.Sweep).ToDictionary(sweep => sweep.Key, sweep => Items($"sweep {sweep.Key}", sweep.Value));
    }

    /// <summary>Settings for every method that has them.</summary>
    public IReadOnlyDictionary<string, string> Fixed { get; }

    public IReadOnlyDictionary<string, string[]> Sweeps { get; }

    public bool NamesMethods => keys["method"] is not null;

    public string? this[string key] => keys[key];

    /// <summary>A request for each function and size, with no method yet.</summary>
    public IEnumerable<Request> Requests()
    {
        Request common = RunFlags.All.Except([MethodFlags.Method, MethodFlags.Seed])
            .Aggregate(Request.Empty, (request, flag) => request.With(flag, Given(flag)))
            .With(LimitFlags.TimeLimit, keys[LimitFlags.TimeLimit.Name] ?? DefaultTimeLimit);
        return
            from problem in List(ObjectiveFlags.Problem.Name)
            from size in List(ObjectiveFlags.Size.Name)
            select common.With(ObjectiveFlags.Problem, problem).With(ObjectiveFlags.Size, size);
    }

    public IReadOnlyList<Entrant> Entrants()
    {
        Entrant[] variants = [.. keys.GetSection(StudyKeys.Variants).GetChildren().Select(Variant)];
        Entrant[] all = [.. variants.UnionBy(MethodCatalog.All.Select(method => new Entrant(method.Name, method, new Dictionary<string, string>())), entrant => entrant.Name)];
        return NamesMethods ? [.. List("method").Select(name => Spelling.Choose("method", name!, all, entrant => entrant.Name)).Distinct()] : all;
    }

    public IReadOnlyList<string> Seeds()
    {
        string text = keys["seeds"] ?? "1";
        IEnumerable<long> seeds = Items("seeds", text.Contains(',') || text.Contains("..", StringComparison.Ordinal) ? text : "1.." + text).SelectMany(item =>
        {
            string[] ends = item.Split("..", 2);
            long first = Numbers.Whole("seeds", ends[0], 0, int.MaxValue), last = Numbers.Whole("seeds", ends[^1], first, first + MostSeeds);
            return Enumerable.Range(0, (int)(last - first + 1)).Select(offset => first + offset);
        });
        return [.. seeds.Distinct().Select(seed => Numbers.Exact(seed))];
    }

    // The keys of lower layers that a key makes void, though they are spelt differently.
    private static IEnumerable<string> Displaced(string key) => key.Split(':') switch
    {
        [StudyKeys.Set, var name] => [$"{StudyKeys.Sweep}:{name}"],
        [StudyKeys.Sweep, var name] => [$"{StudyKeys.Set}:{name}"],
        _ when StudyKeys.Targets.Contains(key) => StudyKeys.Targets,
        _ => [$"{StudyKeys.Sweep}:{key}"],
    };

    private static string[] Items(string place, string text) =>
        text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) is { Length: > 0 } items ? [.. items.Distinct()] : throw new BadInputException($"{place}: the list is empty.");

    // A switch has one spelling when on and is absent when off, so that equal requests compare equal.
    private string? Given(Flag flag) => keys[flag.Name] switch
    {
        { } answer when flag.Kind == FlagKind.Switch => Spelling.YesOrNo(flag.Name, answer) ? "yes" : null,
        var text => text,
    };

    private string?[] List(string key) => keys[key] is { } text ? [.. Items(key, text)] : [null];

    private Dictionary<string, string> Group(string name) =>
        keys.GetSection(name).GetChildren().Where(child => child.Value is not null).ToDictionary(child => child.Key.ToLowerInvariant(), child => child.Value!);

    private Entrant Variant(IConfigurationSection section)
    {
        Dictionary<string, string> settings = Group(section.Path);
        return settings.Remove("method", out string? method)
            ? new Entrant(section.Key, MethodCatalog.Find(method), settings)
            : throw new BadInputException($"The variant '{section.Key}' does not name its method.");
    }
}
