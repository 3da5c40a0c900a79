using System.CommandLine;
using Descent.Cli.Options;
using Descent.Cli.Output;
using static System.FormattableString;

namespace Descent.Cli.Studies;

internal sealed class CompareCommand : FlagCommand
{
    private readonly Terminal terminal;
    private readonly Argument<string?> studyFile = new("study-file") { Description = "A JSON or INI file with the same keys as the flags, which override it.", Arity = ArgumentArity.ZeroOrOne };

    public CompareCommand(Terminal terminal)
        : base("compare", "Run methods against each other, and write results.csv and report.html.", StudyFlags.All)
    {
        this.terminal = terminal;
        Add(studyFile);
    }

    protected override int Run(Request request, ParseResult parsed)
    {
        Study study = StudyPlanner.Plan(parsed.GetValue(studyFile) is { } path ? StudyFile.Read(path) : StudyFile.Empty, Flags(request));
        var folder = new StudyFolder(study, request.IsOn(StudyFlags.Overwrite));
        List<RunRecord> records = folder.Results.Resume(study);
        if (records.Count > 0)
        {
            terminal.Error.WriteLine(Invariant($"Resuming: {records.Count} of {study.Runs.Count} runs are already in '{study.Folder}'."));
        }

        string activity = "";
        if (!LiveStatus.While(terminal, () => RunTheRest(study, folder, records, run => activity = Invariant($"run {run.Number} of {study.Runs.Count}: {run.Contender.Name} on {run.Contest.Label}")), () => activity))
        {
            terminal.Error.WriteLine(Invariant($"Interrupted with {records.Count} of {study.Runs.Count} runs saved. The same command resumes."));
            return ExitCode.StoppedShort;
        }

        var standings = new Standings(study.RankBy, records);
        new StudyReport(study, standings, folder).Write();
        PrintRanking(standings);
        terminal.Out.WriteLine($"Wrote {folder.ReportPath}, with results.csv and the charts beside it.");
        return ExitCode.Success;
    }

    private static StudyLayer Flags(Request request)
    {
        StudyLayer flags = [];
        foreach (Flag flag in StudyFlags.All.Where(flag => flag.Name is not (StudyKeys.Set or StudyKeys.Sweep)))
        {
            if (request[flag] is { } text)
            {
                flags[StudyKeys.Of(flag)] = text;
            }
        }

        if (request.Whole(MethodFlags.Seed, 0, int.MaxValue) is { } seed
            && !flags.TryAdd(StudyFlags.Seeds.Name, Invariant($"{seed}..{seed}")))
        {
            throw new BadInputException("Give --seed or --seeds, not both.");
        }

        foreach ((string name, string value) in MethodFlags.SettingsOf(request))
        {
            flags[$"{StudyKeys.Set}:{name}"] = value;
        }

        foreach ((string name, string values) in Assignments.Parse("--sweep", request.All(StudyFlags.Sweep)))
        {
            flags[$"{StudyKeys.Sweep}:{name}"] = values;
        }

        return flags;
    }

    /// <returns>False if interrupted.</returns>
    private bool RunTheRest(Study study, StudyFolder folder, List<RunRecord> records, Action<PlannedRun> announce)
    {
        foreach (PlannedRun run in study.Runs.ExceptBy([.. records.Select(record => record.Plan.Number)], run => run.Number))
        {
            announce(run);
            if (RunTimer.Measure(run, terminal.Interrupt) is not var (record, trace))
            {
                return false;
            }

            if (run.IsTraced)
            {
                folder.Save(run, trace);
            }

            folder.Results.Append(record);
            records.Add(record);
        }

        return true;
    }

    private void PrintRanking(Standings standings)
    {
        terminal.Out.WriteLine($"Ranking by {standings.RankBy.Hyphenated()} (score: mean of rank / number of methods; lower is better)");
        int width = standings.Ranking.Max(standing => standing.Contender.Name.Length);
        foreach (Standing standing in standings.Ranking)
        {
            terminal.Out.WriteLine(Invariant(
                $"{standings.PlaceOf(standing),3}  {standing.Contender.Name.PadRight(width)}  {standing.Score:F2}  {standing.Runs.Count(run => run.Converged)} of {standing.Runs.Count} converged"));
        }
    }
}
