using GoldenMaster;
using LegacyPort.Runtimes;
using Slips.Making;
using Slips.Trying;

namespace Slips;

/// <summary>Accounts for every slip: a golden case catches it, or there is a reason why it changes nothing.</summary>
internal sealed class Audit
{
    private readonly TextWriter report;
    private readonly bool verbose;
    private readonly HashSet<string> harmless;
    private readonly HashSet<string> outOfReach;
    private readonly SlippedPort port;
    private readonly GoldenCases cases;
    private readonly List<Slip> missed = [];

    /// <param name="root">The checkout.</param>
    public Audit(string root, TextWriter report, bool verbose)
    {
        string lists = Path.Combine(root, "tools", "Slips");
        if (!Directory.Exists(lists))
        {
            throw new InvalidDataException("Run this from the root of the checkout.");
        }

        this.report = report;
        this.verbose = verbose;
        harmless = NamesIn(Path.Combine(lists, "harmless.txt"));
        outOfReach = NamesIn(Path.Combine(lists, "out-of-reach.txt"));
        port = new SlippedPort(Path.Combine(root, "src", "LegacyPort", "Modules"));
        cases = new GoldenCases(port, Path.Combine(root, "fixtures"));
    }

    private enum Fate
    {
        Caught,

        /// <summary>Rounds alike by a rule of <see cref="Roundings"/>.</summary>
        Exact,

        /// <summary>Changes nothing, for the reason given in harmless.txt.</summary>
        Harmless,

        /// <summary>Could change something that no recording shows, as out-of-reach.txt explains.</summary>
        OutOfReach,

        Missed,

        /// <summary>Said not to show, and yet caught.</summary>
        Disproved,
    }

    /// <returns>Whether every slip is accounted for.</returns>
    public bool Run(string filter, bool runExactOnes)
    {
        bool IsWanted(Slip slip) => $"{slip.Place} {slip.Name}".Contains(filter, StringComparison.Ordinal);
        Slip[] slips = [.. port.Slips.Where(IsWanted)];
        if (slips.Length == 0)
        {
            throw new InvalidDataException($"No slip's place or name holds '{filter}'.");
        }

        ILookup<Fate, Slip> fates = slips.ToLookup(slip => Try(slip, runExactOnes));
        missed.AddRange(fates[Fate.Missed]);
        string[] stale = [.. harmless.Concat(outOfReach).Except(port.Slips.Select(slip => slip.Name))];
        foreach (string name in stale)
        {
            report.WriteLine($"Listed, but no longer made: {name}");
        }

        report.WriteLine($"{slips.Length} slips in {slips.DistinctBy(slip => slip.Site).Count()} expressions");
        report.WriteLine($"{"",-10} {"rounding",9} {"value",9}");
        foreach (Fate fate in Enum.GetValues<Fate>())
        {
            int rounding = fates[fate].Count(slip => slip.OnlyRounds);
            report.WriteLine($"{fate,-10} {rounding,9} {fates[fate].Count() - rounding,9}");
        }

        return missed.Count == 0 && !fates[Fate.Disproved].Any() && stale.Length == 0;
    }

    public void SuggestCases(int tries, int seed)
    {
        foreach ((string input, CRuntime runtime, List<Slip> shown) in new Search(port, seed).Run(missed, tries))
        {
            report.WriteLine($"Record from the {runtime} build: {input}");
            shown.ForEach(slip => report.WriteLine($"  shows {slip.Place} {slip.Name}"));
        }
    }

    private static HashSet<string> NamesIn(string list) =>
        [.. File.ReadLines(list).Where(line => line.Length > 0 && !line.StartsWith('#'))];

    private Fate FateUnlessCaught(Slip slip) => slip switch
    {
        { IsExact: true } => Fate.Exact,
        _ when harmless.Contains(slip.Name) => Fate.Harmless,
        _ when outOfReach.Contains(slip.Name) => Fate.OutOfReach,
        _ => Fate.Missed,
    };

    private Fate Try(Slip slip, bool runExactOnes)
    {
        Case? catcher = slip.IsExact && !runExactOnes ? null : cases.ThatCatches(slip);
        Fate fate = FateUnlessCaught(slip);
        if (catcher is not null)
        {
            fate = fate == Fate.Missed ? Fate.Caught : Fate.Disproved;
        }

        if (verbose || fate is Fate.Missed or Fate.Disproved)
        {
            report.WriteLine($"{fate} {slip.Place} {slip.Name}{(catcher is null ? "" : $" [{catcher.Name}]")}");
        }

        return fate;
    }
}
