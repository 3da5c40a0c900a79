namespace Reproduce.WithoutGradients;

/// <summary>
/// The thesis's five adaptive programs, which differ in their problem and in the settings of a row. NaN flows through
/// them unchecked.
/// </summary>
internal sealed class PublishedAdaptive
{
    private const int PointsPerExcitation = 10;

    private readonly CsvRow row;
    private readonly PublishedProblem problem;
    private readonly Func<double> normal;
    private double[] x;
    private double[] terms;
    private double[] weights;
    private double total;

    public PublishedAdaptive(CsvRow row, PublishedProblem problem, Func<double> normal)
    {
        this.row = row;
        this.problem = problem;
        this.normal = normal;
        x = row.Numbers("start");
        terms = problem.Terms(x);
        weights = Draw(terms.Length);

        // The Penalty program leaves the large term out of its first total.
        total = problem.Total(row["problem"] == "penalty4" ? terms[..^1] : terms);
    }

    public Outcome Run()
    {
        var best = new Outcome(double.MaxValue, 0, [.. x]) { Weights = weights };
        bool stalled = false;
        int excitations = 0;
        for (int k = 1; k <= row.Number("iterations"); k++)
        {
            if (stalled)
            {
                Excite();

                // The terms and the total stay those of the last random point.
                x = [.. best.X];
                stalled = false;
                excitations++;
                continue;
            }

            double rise = Descend();
            best = total < best.Value ? new(total, k, [.. x]) { Weights = weights } : best;
            stalled = row["stall_test"] == ">" ? rise > 0 : rise >= 0;
        }

        return best with { Excitations = excitations, FinalWeights = weights };
    }

    private double Descend()
    {
        Learn();
        double before = total;
        double gain = row.Number("g2");
        for (int i = 0; i < x.Length; i++)
        {
            x[i] -= gain * problem.Slope(x, weights, i);
        }

        Measure();
        return total - before;
    }

    private void Excite()
    {
        for (int point = 0; point < PointsPerExcitation; point++)
        {
            Learn();
            x = Draw(x.Length);
            Measure();
        }
    }

    private void Learn()
    {
        double limit = row.Number("weight_limit");
        double norm = Math.Sqrt(terms.Sum(PublishedProblem.Square));
        double correction = row.Number("g1") * (total - weights.Zip(terms, (weight, term) => weight * term).Sum());
        double[] plain = [.. weights.Zip(terms, (weight, term) => weight + correction * term)];
        if (row["update_law"] == "plain")
        {
            weights = [.. plain.Zip(weights, (now, old) => Math.Abs(now) > limit ? Math.CopySign(old, now) : now)];
            return;
        }

        double[] first = row["update_law"] == "double" ? plain : weights;
        double[] second = [.. first.Zip(terms, (weight, term) => weight + correction * term / (norm + 0.1))];

        // The sign is taken as w / |w|, so an overflow becomes NaN.
        bool areAllTooLarge = second.All(weight => Math.Abs(weight) > limit);
        weights = areAllTooLarge ? [.. first.Zip(second, (old, now) => Math.Abs(old) * (now / Math.Abs(now)))] : second;
    }

    private void Measure()
    {
        terms = problem.Terms(x);
        total = problem.Total(terms);
    }

    private double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => normal())];
}
