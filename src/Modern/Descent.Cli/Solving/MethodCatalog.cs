using static Descent.Cli.Solving.MethodParameters;

namespace Descent.Cli.Solving;

internal enum MethodFamily
{
    WithGradients,
    WithoutGradients,
    OnAnInterval,
}

internal sealed record NamedMethod(string Name, string Description, Method Method, MethodParameter[] Parameters, MethodFamily Family = MethodFamily.WithGradients)
{
    /// <summary>The method with the named settings applied. A name that it does not have is an error.</summary>
    public Method With(IReadOnlyDictionary<string, string> settings, int size)
    {
        string[] names = [.. Parameters.Select(parameter => parameter.Name)];
        if (settings.Keys.FirstOrDefault(key => !names.Contains(key)) is { } unknown)
        {
            string known = names is [] ? "It has none; name a method with --method." : $"Its settings are {string.Join(", ", names)}.";
            throw new BadInputException($"The method {Name} has no setting '{unknown}'.{Spelling.Suggestion(unknown, names)} {known}");
        }

        return Parameters.Where(parameter => settings.ContainsKey(parameter.Name)).Aggregate(Method, (method, parameter) =>
        {
            try
            {
                return parameter.Apply(method, parameter.Name, settings[parameter.Name] is "n" && parameter.Name == Restart ? Numbers.Exact(size) : settings[parameter.Name]);
            }
            catch (ArgumentException refused) when (refused.IsBadInput())
            {
                throw new BadInputException($"{parameter.Name}={settings[parameter.Name]}: {refused.PlainMessage()}");
            }
        });
    }
}

/// <summary>The methods that the command line knows by name.</summary>
internal static class MethodCatalog
{
    public static IReadOnlyList<NamedMethod> All { get; } =
    [
        new("auto", "The default: chosen by the number of variables", new Auto(), []),
        new("lbfgs", "Limited-memory BFGS", new Lbfgs(), OfLbfgs),
        new("bfgs", "Broyden-Fletcher-Goldfarb-Shanno; keeps an n x n matrix", new Bfgs(), OfLineSearchMethods),
        new("dfp", "Davidon-Fletcher-Powell; keeps an n x n matrix", new Dfp(), OfLineSearchMethods),
        Conjugate(ConjugateFormula.HagerZhang, "Hager and Zhang"),
        Conjugate(ConjugateFormula.HestenesStiefel, "Hestenes and Stiefel"),
        Conjugate(ConjugateFormula.PolakRibiere, "Polak and Ribiere"),
        Conjugate(ConjugateFormula.PolakRibierePlus, "Polak and Ribiere, with beta kept from going negative"),
        Conjugate(ConjugateFormula.FletcherReeves, "Fletcher and Reeves"),
        new("steepest-descent", "Searches along the negative gradient", new SteepestDescent(), OfLineSearchMethods),
        new("step-splitting", "Steepest descent with a backtracking search", new SteepestDescent { LineSearch = new StepSplitting() }, OfDirections),
        new("rprop", "Resilient propagation: moves by the signs of the derivatives", new Rprop(), OfRprop),
        new("hybrid", "RPROP while it falls quickly, then conjugate gradients", new Hybrid(), OfHybrid),
        new("fdsa", "Finite-difference stochastic approximation", new Fdsa(), OfFdsa, MethodFamily.WithoutGradients),
        new("spsa", "Simultaneous-perturbation stochastic approximation", new Spsa(), OfSpsa, MethodFamily.WithoutGradients),
        new("adaptive", "Learns the weights of known terms and descends its estimate", new Adaptive(), OfAdaptive, MethodFamily.WithoutGradients),
        new("brent", "Parabolic steps, with golden section to fall back on", new Brent(), [], MethodFamily.OnAnInterval),
        new("golden-section", "Cuts in the golden ratio", new GoldenSection(), [], MethodFamily.OnAnInterval),
        new("fibonacci", "Cuts in the ratios of the Fibonacci numbers", new Fibonacci(), OfEpsilonSearches, MethodFamily.OnAnInterval),
        new("dichotomous", "Compares two points near the middle", new Dichotomous(), OfEpsilonSearches, MethodFamily.OnAnInterval),
        new("bisection", "Halves the interval by the sign of the derivative", new Bisection(), [], MethodFamily.OnAnInterval),
    ];

    public static NamedMethod Find(string name) => Spelling.Choose("method", name, All, method => method.Name);

    private static NamedMethod Conjugate(ConjugateFormula formula, string authors) =>
        new(formula.Hyphenated(), $"Conjugate gradients after {authors}", new ConjugateGradient { Formula = formula }, OfLineSearchMethods);
}
