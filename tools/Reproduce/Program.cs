using LegacyPort.Runtimes;
using Reproduce;
using Reproduce.Reports;
using Reproduce.ThesisTables;
using Reproduce.WithoutGradients;

const string Usage = """
    Usage: Reproduce [--quick | --all]
    Replays the published tables. --quick leaves out the slow rows of the first thesis; --all adds its slowest.
    """;

Extent? extent = args switch
{
    [] => Extent.Usual,
    ["--quick"] => Extent.Quick,
    ["--all"] => Extent.All,
    _ => null,
};
if (extent is null)
{
    bool help = args is ["--help" or "-h"];
    (help ? Console.Out : Console.Error).WriteLine(Usage);
    return help ? 0 : 2;
}

string folder = Path.Combine(AppContext.BaseDirectory, "published");
bool portAgrees = true;
foreach (CRuntime runtime in CRuntime.All)
{
    var replay = ThesisTableReplay.Run(folder, runtime, extent.Value);
    replay.Print(Console.Out);
    portAgrees &= replay.Rows.Count > 0 && !replay.Faults.Any();
}

List<Replayed> stochastic = StochasticReplay.Run(folder);
List<Replayed> intervals = IntervalReplay.Run(folder);
List<Replayed> quadratic = QuadraticReplay.Run(folder);
Replayed.Print("Thesis on FDSA, SPSA and the adaptive optimiser", stochastic, Console.Out);
Replayed.Print("Report on interval searches", intervals, Console.Out);
Replayed.Print("Report on a quadratic", quadratic, Console.Out);
DefaultsComparison.Print(Console.Out);

// Rows that the documents themselves got wrong are listed, but are no failure.
Replayed[] expectedToAgree = [.. stochastic.Where(row => row.Row["reproduced"] == "yes"), .. intervals, .. quadratic];
return portAgrees && expectedToAgree.All(row => row.Agrees) ? 0 : 1;
