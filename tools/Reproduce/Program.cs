using Reproduce;
using Reproduce.Reports;
using Reproduce.WithoutGradients;

if (args is not ([] or ["--all"]))
{
    bool help = args is ["--help" or "-h"];
    (help ? Console.Out : Console.Error).WriteLine("Usage: Reproduce [--all]\nReplays the published tables. --all adds the slow rows of the first thesis.");
    return help ? 0 : 2;
}

string folder = Path.Combine(AppContext.BaseDirectory, "published");
Replayed.Print("Thesis on FDSA, SPSA and the adaptive optimiser", StochasticReplay.Run(folder), Console.Out);
Replayed.Print("Report on interval searches", IntervalReplay.Run(folder), Console.Out);
Replayed.Print("Report on a quadratic", QuadraticReplay.Run(folder), Console.Out);
DefaultsComparison.Print(Console.Out);
return 0;
