using Descent.Cli.Options;
using Descent.Cli.Solving;
using Descent.Formulas;

namespace Descent.Cli.Studies;

/// <summary>A method as a case enters it: under its own name or a variant's, with its fixed settings.</summary>
internal sealed record Entrant(string Name, NamedMethod Method, IReadOnlyDictionary<string, string> Settings)
{
    /// <summary>
    /// Whether the case's set and sweep reach this setting: the method has it, and no variant fixes it.
    /// </summary>
    public bool Accepts(string setting) =>
        !Settings.ContainsKey(setting) && Method.Parameters.Any(parameter => parameter.Name == setting);
}

/// <summary>The keys of one case: the file's, overridden by the case's own, overridden by the flags.</summary>
internal sealed class StudyCase
{
    private const string DefaultTimeLimit = "10";
    private const int MostSeeds = 100_000;

    private readonly SortedDictionary<string, StudyValue> keys = new(StringComparer.OrdinalIgnoreCase);
    private readonly string? place;

    public StudyCase(params StudyLayer[] layers)
    {
        foreach (StudyLayer layer in layers)
        {
            foreach (string key in layer.Keys.SelectMany(Displaced))
            {
                keys.Remove(key);
            }

            foreach ((string key, StudyValue value) in layer)
            {
                keys[key] = value;
            }
        }

        place = layers.LastOrDefault(layer => layer.Place is not null)?.Place;
        Name = this[StudyKeys.Name] ?? layers.FirstOrDefault(layer => !layer.Name.All(char.IsAsciiDigit))?.Name;
        Fixed = Group(StudyKeys.Set);
    }

    public string? Name { get; }

    /// <summary>Settings for every method that has them.</summary>
    public IReadOnlyDictionary<string, string> Fixed { get; }

    public IReadOnlyDictionary<string, string[]> Sweeps => field ??= Group(StudyKeys.Sweep)
        .ToDictionary(sweep => sweep.Key, sweep => Items($"--sweep {sweep.Key}", sweep.Value));

    public IReadOnlyList<Entrant> Entrants => field ??= ReadEntrants();

    public IReadOnlyList<string> Seeds => field ??= ReadSeeds();

    public bool NamesMethods => keys.ContainsKey(MethodFlags.Method.Name);

    public string? this[string key] => keys.GetValueOrDefault(key)?.Text;

    /// <summary>How many runs the case could make with one seed, found without planning any.</summary>
    public double Count()
    {
        double Product(Func<string, bool> isUsed) =>
            Sweeps.Where(sweep => isUsed(sweep.Key)).Aggregate(1.0, (product, sweep) => product * sweep.Value.Length);

        double contests = Product(StudyKeys.Conditions.Contains)
            * List(ObjectiveFlags.Problem).Length
            * List(ObjectiveFlags.Size).Length;
        return contests * Entrants.Sum(entrant => Product(entrant.Accepts));
    }

    /// <summary>A request for each function and size, with no method yet.</summary>
    public IEnumerable<Request> Requests()
    {
        // A program may take any time over one evaluation.
        string? usualLimit = keys.ContainsKey(ProgramFlags.Command.Name) ? null : DefaultTimeLimit;
        Request common = RunFlags.All.Except([MethodFlags.Method, MethodFlags.Seed])
            .Aggregate(Request.Empty, (request, flag) => request.With(flag, Given(flag)))
            .With(LimitFlags.TimeLimit, this[LimitFlags.TimeLimit.Name] ?? usualLimit);
        return
            from problem in List(ObjectiveFlags.Problem)
            from size in List(ObjectiveFlags.Size)
            select common.With(ObjectiveFlags.Problem, problem).With(ObjectiveFlags.Size, size);
    }

    /// <summary>Does some work with the keys. An error in it is given the file and line that it is about.</summary>
    public T Located<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception mistake) when (mistake.IsBadInput())
        {
            throw Locate(mistake);
        }
    }

    public BadInputException Locate(Exception mistake)
    {
        string? source = Culprit(mistake) is { } culprit ? culprit.Place : place;
        return new BadInputException(source is null ? mistake.PlainMessage() : $"{source}: {mistake.PlainMessage()}");
    }

    // The keys of lower layers that a key makes void, though they are spelt differently.
    private static IEnumerable<string> Displaced(string key) => key.Split(':') switch
    {
        [StudyKeys.Set, var name] => [$"{StudyKeys.Sweep}:{name}"],
        [StudyKeys.Sweep, var name] => [$"{StudyKeys.Set}:{name}"],
        _ when StudyKeys.Targets.Contains(key) => StudyKeys.Targets,
        _ => [$"{StudyKeys.Sweep}:{key}"],
    };

    private static string[] Split(string text) =>
        [.. text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Distinct()];

    private static string[] Items(string flag, string text) =>
        Split(text) is [_, ..] items ? items : throw new BadInputException($"{flag}: the list is empty.");

    /// <summary>
    /// Values are checked where flags are, and an error there names the option, or quotes the value, or both.
    /// </summary>
    private StudyValue? Culprit(Exception mistake)
    {
        string message = mistake.PlainMessage();
        int Evidence(string key, StudyValue value)
        {
            string name = key.Split(':')[^1];
            bool isNamed = message.TrimStart('-').StartsWith(name, StringComparison.Ordinal)
                || message.Contains($"'{name}'", StringComparison.Ordinal)
                || (mistake is FormulaException && name.StartsWith("formula", StringComparison.Ordinal));
            bool isQuoted = Split(value.Text).Append(value.Text).Any(item =>
                message.Contains($"'{item}'", StringComparison.Ordinal)
                || message.Contains($"{name}={item}:", StringComparison.Ordinal));
            return (isNamed ? 2 : 0) + (isQuoted ? 1 : 0);
        }

        return keys.Select(key => (key.Value, Evidence: Evidence(key.Key, key.Value)))
            .Where(suspect => suspect.Evidence > 0)
            .OrderByDescending(suspect => suspect.Evidence)
            .FirstOrDefault().Value;
    }

    private Entrant[] ReadEntrants()
    {
        IEnumerable<Entrant> variants = keys.Keys.Select(key => key.Split(':'))
            .Where(parts => parts[0] == StudyKeys.Variants)
            .Select(parts => parts[1])
            .Distinct(StringComparer.OrdinalIgnoreCase)
            .Select(Variant);
        IEnumerable<Entrant> methods =
            MethodCatalog.All.Select(method => new Entrant(method.Name, method, new Dictionary<string, string>()));
        Entrant[] all = [.. variants.UnionBy(methods, entrant => entrant.Name)];
        Entrant Find(string? name) => Spelling.Choose("method", name!, all, entrant => entrant.Name);
        return NamesMethods ? [.. List(MethodFlags.Method).Select(Find).Distinct()] : all;
    }

    private Entrant Variant(string name)
    {
        Dictionary<string, string> settings = Group($"{StudyKeys.Variants}:{name}");
        return settings.Remove(MethodFlags.Method.Name, out string? method)
            ? new Entrant(name, MethodCatalog.Find(method), settings)
            : throw new BadInputException($"The variant '{name}' does not name its method.");
    }

    private string[] ReadSeeds()
    {
        string flag = StudyFlags.Seeds.ToString();
        IEnumerable<long> Range(string item)
        {
            string[] ends = item.Split("..", 2);
            long first = Numbers.Whole(flag, ends[0], 0, int.MaxValue);
            long last = Numbers.Whole(flag, ends[^1], first, first + MostSeeds);
            return Enumerable.Range(0, (int)(last - first + 1)).Select(offset => first + offset);
        }

        string text = this[StudyFlags.Seeds.Name] ?? "1";
        bool isCount = !text.Contains(',') && !text.Contains("..", StringComparison.Ordinal);
        IEnumerable<long> seeds = Items(flag, isCount ? "1.." + text : text).SelectMany(Range).Distinct();
        return [.. seeds.Select(seed => Numbers.Exact(seed))];
    }

    // A switch has one spelling when on and is absent when off, so that equal requests compare equal.
    private string? Given(Flag flag) => this[flag.Name] switch
    {
        { } answer when flag.Kind == FlagKind.Switch => Spelling.YesOrNo(flag.ToString(), answer) ? "yes" : null,
        var text => text,
    };

    private string?[] List(Flag flag) => this[flag.Name] is { } text ? [.. Items(flag.ToString(), text)] : [null];

    private Dictionary<string, string> Group(string name) => keys
        .Where(key => key.Key.StartsWith(name + ':', StringComparison.OrdinalIgnoreCase))
        .ToDictionary(key => key.Key[(name.Length + 1)..], key => key.Value.Text);
}
