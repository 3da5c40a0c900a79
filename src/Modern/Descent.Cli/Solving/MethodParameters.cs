using Descent.Numerics;

namespace Descent.Cli.Solving;

/// <summary>A setting of a method that can be given by name.</summary>
/// <param name="Name">The name in --set NAME=VALUE.</param>
/// <param name="Description">A line for 'descent list'.</param>
/// <param name="Apply">Gives the method with the setting changed, from its place and its text.</param>
internal sealed record MethodParameter(string Name, string Description, Func<Method, string, string, Method> Apply);

/// <summary>The named settings of each family of methods. They are applied in the order listed.</summary>
internal static class MethodParameters
{
    public const string Restart = "restart";

    private static readonly (string Name, LineSearch Search)[] LineSearches =
    [
        ("wolfe", new StrongWolfe()),
        ("cubic", new FletcherSearch()),
        ("quadratic", new FletcherSearch { Interpolation = Interpolation.Quadratic }),
        ("golden-section", new GoldenSectionSearch()),
        ("step-splitting", new StepSplitting()),
    ];

    private static string LineSearchNames => string.Join(", ", LineSearches.Select(search => search.Name));

    public static MethodParameter[] OfDirections { get; } =
    [
        Whole<LineSearchMethod>(Restart, "restart after this many iterations, or n; 0 never", (method, value) => method with { RestartPeriod = value }),
        Real<LineSearchMethod>("sufficient-descent", "restart when the cosine between the direction and -g is below this", (method, value) => method with { SufficientDescent = value }),
        YesOrNo<LineSearchMethod>("scaling", "scale by the second derivatives", (method, value) => method with { Scaling = value }),
    ];

    public static MethodParameter[] OfLineSearchMethods { get; } =
    [
        Text<LineSearchMethod>("line-search", LineSearchNames, (method, _, text) => WithSearch(method, Spelling.Choose("line search", text, LineSearches, search => search.Name).Search)),
        Real<LineSearchMethod>("sigma", "the share of the slope that a line search may leave", WithAccuracy),
        .. OfDirections,
    ];

    public static MethodParameter[] OfLbfgs { get; } =
        [.. OfLineSearchMethods, Whole<Lbfgs>("memory", "the number of steps kept", (method, value) => method with { Memory = value })];

    public static MethodParameter[] OfRprop { get; } =
    [
        Real<Rprop>("first-step", "every variable's first step", (method, value) => method with { FirstStep = value }),
        Real<Rprop>("largest-step", "no step grows beyond this", (method, value) => method with { LargestStep = value }),
        Real<Rprop>("smallest-step", "no step shrinks below this", (method, value) => method with { SmallestStep = value }),
    ];

    public static MethodParameter[] OfHybrid { get; } =
        [Whole<Hybrid>("window", "switch after this many iterations that do not halve the gradient norm", (method, value) => method with { Window = value })];

    public static MethodParameter[] OfApproximations { get; } =
    [
        Real<StochasticApproximation>("step-gain", "a in the step a / (k + A)^alpha", (method, value) => method with { StepGain = value }),
        Real<StochasticApproximation>("stability", "A", (method, value) => method with { Stability = value }),
        Real<StochasticApproximation>("step-decay", "alpha", (method, value) => method with { StepDecay = value }),
        Real<StochasticApproximation>("probe-gain", "c in the probe distance c / k^gamma", (method, value) => method with { ProbeGain = value }),
        Real<StochasticApproximation>("probe-decay", "gamma", (method, value) => method with { ProbeDecay = value }),
        Text<StochasticApproximation>("accept", "always, or the margin by which a step must improve f", (method, place, text) =>
            method with { Acceptance = text == "always" ? AcceptanceRules.Always : AcceptanceRules.Decrease(Numbers.Real(place, text)) }),
    ];

    public static MethodParameter[] OfFdsa { get; } =
        [.. OfApproximations, YesOrNo<Fdsa>("forward", "forward differences instead of central", (method, value) => method with { ForwardDifferences = value })];

    public static MethodParameter[] OfSpsa { get; } =
        [.. OfApproximations, Whole<Spsa>("averaging", "the estimates averaged for each step", (method, value) => method with { Averaging = value })];

    public static MethodParameter[] OfAdaptive { get; } =
        [Real<Adaptive>("step-gain", "the largest multiple of the estimate's gradient to step by", (method, value) => method with { StepGain = value })];

    public static MethodParameter[] OfEpsilonSearches { get; } =
    [
        Real<IntervalMethod>("epsilon", "the distance that separates close probes; chosen from the width if not given", (method, value) =>
            method is Dichotomous dichotomous ? dichotomous with { Epsilon = value } : (Fibonacci)method with { Epsilon = value }),
    ];

    // A Wolfe search keeps the accuracy that suits the method.
    private static LineSearchMethod WithSearch(LineSearchMethod method, LineSearch search) =>
        method with { LineSearch = search is StrongWolfe ? null : search };

    private static LineSearchMethod WithAccuracy(LineSearchMethod method, double sigma) => method with
    {
        LineSearch = method.LineSearch switch
        {
            null => new StrongWolfe { Accuracy = sigma },
            FletcherSearch fletcher => fletcher with { Accuracy = sigma },
            GoldenSectionSearch golden => golden with { Accuracy = sigma },
            _ => throw Refusal.Of("Step splitting does not look at the slope."),
        },
    };

    private static MethodParameter Text<T>(string name, string description, Func<T, string, string, Method> apply)
        where T : Method => new(name, description, (method, place, text) => apply((T)method, place, text));

    private static MethodParameter Real<T>(string name, string description, Func<T, double, Method> apply)
        where T : Method => Text<T>(name, description, (method, place, text) => apply(method, Numbers.Real(place, text)));

    private static MethodParameter Whole<T>(string name, string description, Func<T, int, Method> apply)
        where T : Method => Text<T>(name, description, (method, place, text) => apply(method, (int)Numbers.Whole(place, text, 0, int.MaxValue)));

    private static MethodParameter YesOrNo<T>(string name, string description, Func<T, bool, Method> apply)
        where T : Method => Text<T>(name, $"yes or no: {description}", (method, place, text) => apply(method, Spelling.YesOrNo(place, text)));
}
