namespace Descent.Classic;

internal enum OldMethod
{
    Rprop,
    SteepestDescent,
    Dfp,
    Bfgs,
    FletcherReeves,
    PolakRibiere,
}

internal enum OldSearch
{
    Quadratic,
    Cubic,
    GoldenSection,
}

/// <summary>The old program's settings as it took them: unchecked, and with its tolerance on g·g.</summary>
internal sealed record OldSettings(OldMethod Method, double SquaredTolerance)
{
    public bool Scaling { get; init; }

    public OldSearch Search { get; init; }

    public int RestartPeriod { get; init; }

    public int SearchLimit { get; init; }

    public double Sigma { get; init; }

    public double Tau1 { get; init; }

    public double GoldenRatio { get; init; }

    public double SufficientDescent { get; init; }

    public double LargestStep { get; init; }

    public double SmallestStep { get; init; }

    public double Tolerance => Math.Sqrt(Math.Max(0, SquaredTolerance));

    /// <summary>The corrected method with these settings. A value that it cannot take is left at its default and reported.</summary>
    public Method Corrected(Action<string> warn)
    {
        if (Method == OldMethod.Rprop)
        {
            Rprop rprop = Try(new Rprop(), method => method with { LargestStep = LargestStep }, "largest step", warn);
            return Try(rprop, method => (method with { SmallestStep = SmallestStep }).Checked(), "smallest step", warn);
        }

        LineSearchMethod chosen = Method switch
        {
            OldMethod.SteepestDescent => new SteepestDescent(),
            OldMethod.Dfp => new Dfp(),
            OldMethod.Bfgs => new Bfgs(),
            OldMethod.FletcherReeves => new ConjugateGradient { Formula = ConjugateFormula.FletcherReeves },
            _ => new ConjugateGradient { Formula = ConjugateFormula.PolakRibiere },
        };
        chosen = Try(chosen, method => method with { RestartPeriod = RestartPeriod }, "restart period", warn);
        chosen = Try(chosen, method => method with { SufficientDescent = SufficientDescent }, "B", warn);
        return chosen with { Scaling = Scaling, LineSearch = CorrectedSearch(warn) };
    }

    private static T Try<T>(T settings, Func<T, T> change, string field, Action<string> warn)
    {
        try
        {
            return change(settings);
        }
        catch (ArgumentException)
        {
            warn($"The corrected engine cannot take this {field}, and uses its default.");
            return settings;
        }
    }

    private LineSearch CorrectedSearch(Action<string> warn)
    {
        FletcherSearch fletcher = new() { Interpolation = Search == OldSearch.Quadratic ? Interpolation.Quadratic : Interpolation.Cubic };
        fletcher = Try(fletcher, search => search with { Accuracy = Sigma }, "sigma", warn);
        fletcher = Try(fletcher, search => search with { Expansion = Tau1 }, "t1", warn);
        fletcher = Try(fletcher, search => search with { MaxSections = SearchLimit }, "line-search iteration limit", warn);
        if (Search != OldSearch.GoldenSection)
        {
            return fletcher;
        }

        GoldenSectionSearch golden = new() { Accuracy = fletcher.Accuracy, Expansion = fletcher.Expansion, MaxSections = fletcher.MaxSections };
        return Try(golden, search => search with { Ratio = GoldenRatio }, "c", warn);
    }
}
