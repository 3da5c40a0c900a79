using System.Globalization;
using System.Text.RegularExpressions;
using GoldenMaster.Running;
using LegacyPort.Input;
using LegacyPort.Runtimes;
using Slips.Making;

namespace Slips.Trying;

/// <summary>Looks among random inputs for new cases that would catch the slips that the recorded ones miss.</summary>
internal sealed class Search(SlippedPort port, int seed)
{
    // A case should be quick to check and small to keep.
    private const long MostSteps = 300_000;
    private const long MostBytes = 60_000;

    /// <summary>A slip is tried until this many inputs show it, so that there is a choice among them.</summary>
    private const int EnoughInputs = 12;

    private readonly Random random = new(seed);

    /// <summary>A few inputs that between them show every slip that any of those tried does.</summary>
    public IEnumerable<(string Input, CRuntime Runtime, List<Slip> Shown)> Run(IReadOnlyList<Slip> missed, int tries)
    {
        var timesShown = missed.ToDictionary(slip => slip, _ => 0);
        var finds = new List<(string Input, CRuntime Runtime, List<Slip> Shown)>();
        for (int i = 0; i < tries; i++)
        {
            string input = RandomInput();
            foreach (CRuntime runtime in CRuntime.All)
            {
                Slip[] wanted = [.. timesShown.Keys.Where(slip => RuntimeFor(slip) == runtime)];
                List<Slip> shown = wanted.Length > 0 ? Shown(input, runtime, wanted) : [];
                foreach (Slip slip in shown)
                {
                    if (++timesShown[slip] == EnoughInputs)
                    {
                        timesShown.Remove(slip);
                    }
                }

                finds.Add((input, runtime, shown));
            }
        }

        while (finds.Any(find => find.Shown.Count > 0))
        {
            var best = finds.MaxBy(find => find.Shown.Count);
            List<Slip> covered = [.. best.Shown];
            yield return (best.Input, best.Runtime, covered);
            finds.ForEach(find => find.Shown.RemoveAll(covered.Contains));
        }
    }

    /// <summary>Writing x * x for pow(x, 2) shows only under the old runtime.</summary>
    private static CRuntime RuntimeFor(Slip slip) =>
        Regex.IsMatch(slip.Name, @": pow2\(([^()]*)\) -> \1 \* \1") ? CRuntime.WindowsXp : CRuntime.Reference;

    private List<Slip> Shown(string input, CRuntime runtime, Slip[] slips)
    {
        var trial = new Trial(port, DedomenaReader.Parse(input).Values, runtime, isEndless: false, MostSteps);
        bool isFit = trial.Ending == Ending.Finished && trial.Bytes <= MostBytes;
        return isFit ? [.. slips.Where(trial.Shows)] : [];
    }

    /// <summary>Wild settings are useful: they throw a run far out, where all its digits are printed.</summary>
    private string RandomInput()
    {
        string function = Any("r", "b", "b", "b", "v", "n", "z", "t", "t", "d");
        string n = Any("1", "2", "3", "3", "3", "4", "5", "6", "7", "9", "12", "17", "25", "40");
        string scaling = Any("n", "n", "y");
        if (n == "1" && (scaling == "y" || function is "r" or "b" or "d"))
        {
            // The C would read past its arrays (quirk 21).
            n = "2";
        }

        string tolerance = Any("0", "1e-20", "1e-20", "0.0001", "1", "4", "100");
        string method = Any("r", "s", "d", "b", "f", "p");
        if (method == "r")
        {
            string largestStep = Any("1000", "0.12", "1e9", "1e300");
            return $"{function} r {n} {tolerance} {largestStep} {Any("0", "0.05", "1e5", "1e200")}";
        }

        string search = Any("q", "c", "g");
        string?[] values =
        [
            function,
            method,
            n,
            tolerance,
            scaling,
            search,
            Any("0", "0", "2", "3", "7"),
            Any("100", "100", "30", "21", "5", "2", "1"),
            Any("0", "1e-12", "0.1", "0.9", "0.999", "1", "-0.1", Between(-3, 0), Between(-1, 0)),
            Any("", "", "-") + Any("1e-30", "1", "2", "1e30", Between(-1, 2), Between(2, 6), Between(3, 14)),
            search == "g" ? Any("0.618", "0.618", "0.51", "0.9", "0.3") : null,
            Any("0.01", "0.01", "1e-6", "0.3", "0.9", "1", "0", "-1"),
        ];
        return string.Join(' ', values.OfType<string>());
    }

    /// <summary>A number between two powers of ten, evenly on a logarithmic scale.</summary>
    private string Between(int lowest, int highest)
    {
        double exponent = lowest + ((highest - lowest) * random.NextDouble());
        return Math.Pow(10, exponent).ToString("G3", CultureInfo.InvariantCulture);
    }

    private string Any(params string[] choices) => choices[random.Next(choices.Length)];
}
