using Reproduce;
using Reproduce.Reports;
using Reproduce.ThesisTables;
using Reproduce.WithoutGradients;

if (args is not ([] or ["--all"]))
{
    bool help = args is ["--help" or "-h"];
    (help ? Console.Out : Console.Error).WriteLine("Usage: Reproduce [--all]\nReplays the published tables. --all adds the slow rows of the first thesis.");
    return help ? 0 : 2;
}

string folder = Path.Combine(AppContext.BaseDirectory, "published");
bool portAgrees = ThesisTableReplay.Run(folder, all: args is ["--all"], Console.Out);
Console.WriteLine();
List<Replayed> stochastic = StochasticReplay.Run(folder), intervals = IntervalReplay.Run(folder), quadratic = QuadraticReplay.Run(folder);
Replayed.Print("Thesis on FDSA, SPSA and the adaptive optimiser", stochastic, Console.Out);
Replayed.Print("Report on interval searches", intervals, Console.Out);
Replayed.Print("Report on a quadratic", quadratic, Console.Out);
DefaultsComparison.Print(Console.Out);

// Rows that the documents themselves got wrong are listed, but are no failure.
return portAgrees && stochastic.Where(row => row.Row["reproduced"] == "yes").Concat(intervals).Concat(quadratic).All(row => row.Agrees) ? 0 : 1;
