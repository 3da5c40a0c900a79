namespace Descent.Cli.Studies;

/// <summary>A contender's runs in one contest, over its seeds and swept settings.</summary>
internal sealed record Entry(Contest Contest, Contender Contender, IReadOnlyList<RunRecord> Runs)
{
    public double Cost(Measure measure) => Median(run => run.Cost(measure));

    public double Median(Func<RunRecord, double> quantity) => Runs.Select(quantity).Quantile(0.5);
}

/// <param name="Contender">Who.</param>
/// <param name="Score">The mean of <paramref name="ByFunction"/>; lower is better.</param>
/// <param name="ByFunction">For each function, the mean over its contests of rank / number of contenders.</param>
/// <param name="Runs">Its runs.</param>
internal sealed record Standing(Contender Contender, double Score, IReadOnlyDictionary<string, double> ByFunction, IReadOnlyList<RunRecord> Runs);

/// <summary>RPROP against Polak-Ribière: log₁₀ of the ratios of their iterations (x) and times (y), and the line through them.</summary>
internal sealed record BreakEven(IReadOnlyList<(double X, double Y)> Points, double Slope, double Intercept)
{
    /// <summary>The iterations that RPROP can make for each of Polak-Ribière's and take the same time.</summary>
    public double Ratio => Math.Pow(10, Intercept / Slope);
}

/// <summary>The results of a study, grouped and ranked.</summary>
internal sealed class Standings
{
    public Standings(Measure rankBy, IEnumerable<RunRecord> records)
    {
        RankBy = rankBy;
        Entries = [.. records.OrderBy(run => run.Plan.Number).GroupBy(run => (run.Plan.Contest, run.Plan.Contender), (key, runs) => new Entry(key.Contest, key.Contender, [.. runs]))];
        ByContest = Entries.ToLookup(entry => entry.Contest);
        Ranking = [.. Entries.GroupBy(entry => entry.Contender, StandingOf).OrderBy(standing => standing.Score)];
    }

    public Measure RankBy { get; }

    public IReadOnlyList<Entry> Entries { get; }

    public ILookup<Contest, Entry> ByContest { get; }

    public IReadOnlyList<Standing> Ranking { get; }

    /// <summary>The place in the ranking, from 1; equal scores share it.</summary>
    public int PlaceOf(Standing standing) => 1 + Ranking.Count(other => other.Score < standing.Score - 1e-12);

    /// <summary>Dolan and Moré's ratios: a contender's cost over the best, in each contest that it entered.</summary>
    public double[] RatiosToBest(Contender contender, Measure measure) =>
    [
        .. Entries.Where(entry => entry.Contender == contender).Select(entry =>
            (Own: entry.Cost(measure), Best: ByContest[entry.Contest].Min(other => other.Cost(measure))) switch
            {
                (double.PositiveInfinity, _) => double.PositiveInfinity,
                var (own, best) => own == best ? 1 : own / best,
            }),
    ];

    /// <returns>Null unless both converged in contests enough to give a rising line.</returns>
    public BreakEven? RpropBreakEven()
    {
        static Entry? Solver(IEnumerable<Entry> contest, string name) =>
            contest.FirstOrDefault(entry => entry.Contender.Name == name && double.IsFinite(entry.Cost(Measure.Seconds)) && entry.Median(run => run.Iterations) > 0);
        List<(double, double)> points = [];
        foreach (IGrouping<Contest, Entry> contest in ByContest)
        {
            if (Solver(contest, "polak-ribiere") is { } conjugate && Solver(contest, "rprop") is { } rprop)
            {
                double LogRatio(Func<RunRecord, double> quantity) => Math.Log10(conjugate.Median(quantity) / rprop.Median(quantity));
                points.Add((LogRatio(run => run.Iterations), LogRatio(run => run.Seconds)));
            }
        }

        return points.Count >= 3 && Statistics.FitLine(points) is ( > 0 and < double.PositiveInfinity, _) line ? new BreakEven(points, line.Slope, line.Intercept) : null;
    }

    private Standing StandingOf(Contender contender, IEnumerable<Entry> entries)
    {
        var byFunction = entries.GroupBy(entry => entry.Contest.Function).ToDictionary(function => function.Key, function => function.Average(RelativeRank));
        return new Standing(contender, byFunction.Values.Average(), byFunction, [.. entries.SelectMany(entry => entry.Runs)]);
    }

    // Equal costs share the better rank; every failure takes the last.
    private double RelativeRank(Entry entry)
    {
        double cost = entry.Cost(RankBy);
        Entry[] field = [.. ByContest[entry.Contest]];
        return double.IsFinite(cost) ? (1.0 + field.Count(other => other.Cost(RankBy) < cost)) / field.Length : 1;
    }
}
