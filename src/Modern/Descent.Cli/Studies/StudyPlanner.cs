using Descent.Cli.Charts;
using Descent.Cli.Options;
using Descent.Cli.Solving;
using Swept = System.Collections.Generic.Dictionary<string, string>;

namespace Descent.Cli.Studies;

/// <summary>Turns the keys of a study into its runs. Every mistake is found here, before anything is run or written.</summary>
internal sealed class StudyPlanner
{
    private const int MostRuns = 1_000_000;

    private readonly List<PlannedRun> runs = [];
    private readonly Dictionary<string, (Contender Contender, NamedMethod Method)> contenders = [];
    private readonly HashSet<(Contest, string Name, string Swept, string? Seed)> planned = [];
    private readonly HashSet<string> settingsInUse = [.. StudyKeys.Conditions];
    private readonly Dictionary<Contest, Request> contests = [];

    public static Study Plan(StudyFile file, StudyLayer flags)
    {
        var whole = new StudyCase(file.Top, flags);
        bool usesCases = file.Cases.Count > 0 && !StudyKeys.Targets.Any(flags.ContainsKey);
        StudyCase[] cases = usesCases ? [.. file.Cases.Select(own => new StudyCase(file.Top, own, flags))] : [whole];
        var planner = new StudyPlanner();
        Array.ForEach(cases, planner.Add);

        string[] settings = [.. cases.SelectMany(one => one.Sweeps.Keys.Concat(one.Fixed.Keys))];
        if ((settings.FirstOrDefault(name => !planner.settingsInUse.Contains(name)) ?? cases.SelectMany(one => one.Fixed.Keys).FirstOrDefault(StudyKeys.Conditions.Contains)) is { } unused)
        {
            throw new BadInputException($"No method of this study has a setting '{unused}'.{Spelling.Suggestion(unused, planner.settingsInUse.Except([unused]))} 'descent list' shows the settings.");
        }

        Measure rankBy = Spelling.Choose("measure", whole["rank-by"] ?? "seconds", Enum.GetValues<Measure>(), measure => measure.Hyphenated());
        return new Study(whole["title"] ?? "Comparison of methods", whole["out"] ?? "study", rankBy, planner.runs);
    }

    private static IEnumerable<Swept> Combinations(IEnumerable<KeyValuePair<string, string[]>> sweeps) => sweeps.Aggregate(
        (IEnumerable<Swept>)[[]],
        (sofar, sweep) => sofar.SelectMany(chosen => sweep.Value.Select(value => new Swept(chosen) { [sweep.Key] = value })));

    private static Request Under(Request request, Swept conditions) => RunFlags.All
        .Where(flag => conditions.ContainsKey(flag.Name))
        .Aggregate(request, (changed, flag) => changed.With(flag, conditions[flag.Name]));

    private void Add(StudyCase one)
    {
        foreach (Request plain in one.Requests())
        {
            foreach (Swept conditions in Combinations(one.Sweeps.Where(sweep => StudyKeys.Conditions.Contains(sweep.Key))))
            {
                Request request = Under(plain, conditions);
                Target target = Target.Of(request);
                Contest contest = ContestFor(request, target, conditions);
                string?[] refusals = [.. one.Entrants().Select(entrant => Enter(one, entrant, request, target, contest, conditions))];
                if (refusals.All(refusal => refusal is not null))
                {
                    throw new BadInputException($"{contest.Label}: {refusals[0]}");
                }
            }
        }
    }

    // Two cases may share a contest, to enter different methods; if they differ in anything else they are told apart.
    private Contest ContestFor(Request request, Target target, Swept conditions)
    {
        var contest = new Contest(target.Name, target.Size, conditions.AsText());
        for (int copy = 2; contests.TryGetValue(contest, out Request? other) && !other.Equals(request); copy++)
        {
            contest = contest with { Function = FormattableString.Invariant($"{target.Name} ({copy})") };
        }

        contests[contest] = request;
        return contest;
    }

    /// <returns>Why the method cannot run here, if so. One that was asked for by name is entered all the same, to fail in the open.</returns>
    private string? Enter(StudyCase one, Entrant entrant, Request request, Target target, Contest contest, Swept conditions)
    {
        HashSet<string> own = [.. entrant.Method.Parameters.Select(parameter => parameter.Name)];
        settingsInUse.UnionWith(own);
        own.ExceptWith(entrant.Settings.Keys);
        string? refusal = null;
        bool isFirst = true;
        foreach (Swept swept in Combinations(one.Sweeps.Where(sweep => own.Contains(sweep.Key))))
        {
            Swept settings = new(one.Fixed.Where(setting => own.Contains(setting.Key)).Concat(swept).Concat(entrant.Settings));
            Request full = request
                .With(MethodFlags.Method, entrant.Method.Name)
                .WithAll(MethodFlags.Set, settings.Select(setting => $"{setting.Key}={setting.Value}"));
            var solve = PreparedSolve.From(full, target);
            refusal = solve.Refusal();
            foreach (string? seed in refusal is not null && !one.NamesMethods ? [] : solve.IsRandom ? one.Seeds() : (IEnumerable<string?>)[null])
            {
                if (planned.Add((contest, entrant.Name, swept.AsText(), seed)))
                {
                    runs.Add(new PlannedRun(runs.Count + 1, contest, ContenderFor(entrant), new Swept(conditions.Concat(swept)), full.With(MethodFlags.Seed, seed), target, isFirst));
                }

                isFirst = false;
                if (runs.Count > MostRuns)
                {
                    throw new BadInputException(FormattableString.Invariant($"The study has more than {MostRuns} runs. Use fewer seeds or swept values."));
                }
            }
        }

        return refusal;
    }

    private Contender ContenderFor(Entrant entrant)
    {
        if (!contenders.TryGetValue(entrant.Name, out (Contender Contender, NamedMethod) known))
        {
            var pen = Pen.Numbered(contenders.Count);
            contenders[entrant.Name] = known = (new Contender(entrant.Name, pen), entrant.Method);
        }

        return known.Contender;
    }
}
