using Descent.Numerics;

namespace Descent.Classic;

/// <summary>
/// Turns the old program's settings into a method of the library. The old program checks nothing, so a value that
/// the library refuses is left at its default and reported.
/// </summary>
internal sealed class CorrectedMethod(OldSettings old, Action<string> warn)
{
    public Method Create() => old.Method == OldMethod.Rprop ? CreateRprop() : CreateLineSearchMethod();

    private Rprop CreateRprop()
    {
        Rprop rprop = Try(new Rprop(), "largest step", method => method with { LargestStep = old.LargestStep });
        return Try(rprop, "smallest step", method => (method with { SmallestStep = old.SmallestStep }).Checked());
    }

    private LineSearchMethod CreateLineSearchMethod()
    {
        LineSearchMethod chosen = old.Method switch
        {
            OldMethod.SteepestDescent => new SteepestDescent(),
            OldMethod.Dfp => new Dfp(),
            OldMethod.Bfgs => new Bfgs(),
            OldMethod.FletcherReeves => new ConjugateGradient { Formula = ConjugateFormula.FletcherReeves },
            _ => new ConjugateGradient { Formula = ConjugateFormula.PolakRibiere },
        };
        chosen = Try(chosen, "restart period", method => method with { RestartPeriod = old.RestartPeriod });
        chosen = Try(chosen, "B", method => method with { SufficientDescent = old.SufficientDescent });
        return chosen with { Scaling = old.Scaling, LineSearch = CreateSearch() };
    }

    private LineSearch CreateSearch()
    {
        var fletcher = new FletcherSearch
        {
            Interpolation = old.Search == OldSearch.Quadratic ? Interpolation.Quadratic : Interpolation.Cubic,
        };
        fletcher = Try(fletcher, "sigma", search => search with { Accuracy = old.Sigma });
        fletcher = Try(fletcher, "t1", search => search with { Expansion = old.Tau1 });
        fletcher = Try(
            fletcher, "line-search iteration limit", search => search with { MaxSections = old.SearchLimit });
        if (old.Search != OldSearch.GoldenSection)
        {
            return fletcher;
        }

        var golden = new GoldenSectionSearch
        {
            Accuracy = fletcher.Accuracy,
            Expansion = fletcher.Expansion,
            MaxSections = fletcher.MaxSections,
        };
        return Try(golden, "c", search => search with { Ratio = old.GoldenRatio });
    }

    private T Try<T>(T settings, string field, Func<T, T> change)
    {
        try
        {
            return change(settings);
        }
        catch (ArgumentException refused) when (Refusal.IsRefusal(refused))
        {
            warn($"The corrected engine cannot take this {field}, and uses its default.");
            return settings;
        }
    }
}
