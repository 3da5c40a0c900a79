using System.CommandLine;
using Descent.Cli.Output;
using static System.FormattableString;

namespace Descent.Cli.Studies;

internal sealed class CompareCommand : Command
{
    private readonly Terminal terminal;
    private readonly Argument<string?> studyFile = new("study-file") { Description = "A JSON or INI file with the same keys as the flags, which override it.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Dictionary<string, Option<string>> plain = [];
    private readonly Option<string[]> set = new("--set") { Description = "A setting for every method that has it; may be repeated.", HelpName = "name=value" };
    private readonly Option<string[]> sweep = new("--sweep") { Description = "Values to try for a setting, the tolerance, the noise or a limit; may be repeated.", HelpName = "name=a,b" };
    private readonly Option<bool> overwrite = new("--overwrite") { Description = "Replace the study in the folder instead of resuming it." };

    public CompareCommand(Terminal terminal)
        : base("compare", "Run methods against each other, and write results.csv and report.html.")
    {
        this.terminal = terminal;
        Add(studyFile);
        foreach ((string name, string placeholder, string description) in StudyKeys.Plain)
        {
            Add(plain[name] = new Option<string>("--" + name) { Description = description, HelpName = placeholder });
        }

        plain["maximize"].Arity = ArgumentArity.ZeroOrOne;
        Add(set);
        Add(sweep);
        Add(overwrite);
        SetAction(Compare);
    }

    private int Compare(ParseResult parsed)
    {
        Study study = StudyPlanner.Plan(parsed.GetValue(studyFile) is { } path ? StudyFile.Read(path) : StudyFile.Empty, Flags(parsed));
        var folder = new StudyFolder(study, parsed.GetValue(overwrite));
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

    private StudyLayer Flags(ParseResult parsed)
    {
        StudyLayer flags = [];
        foreach ((string key, Option<string> option) in plain.Where(flag => parsed.GetResult(flag.Value) is not null))
        {
            flags[key] = parsed.GetValue(option) ?? "yes";
        }

        foreach ((string group, Option<string[]> option) in new[] { (StudyKeys.Set, set), (StudyKeys.Sweep, sweep) })
        {
            foreach ((string name, string value) in Assignments.Parse(option.Name, parsed.GetValue(option)))
            {
                flags[$"{group}:{name}"] = value;
            }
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
