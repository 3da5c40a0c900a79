using Descent.Engine;

namespace Descent.Cli.Solving;

/// <summary>A request that has been understood, and can be run any number of times with the same outcome.</summary>
internal sealed class PreparedSolve
{
    // Well within what a TimeSpan can hold.
    private const double ShortestSeconds = 1e-6, LongestSeconds = 1e8;

    private readonly double[] start;
    private readonly double noise;
    private readonly int seed;
    private readonly IObjective objective;

    private PreparedSolve(SolveRequest request, Target target)
    {
        Target = target;
        Method = MethodCatalog.Find(request.Method ?? "auto");
        seed = request.Seed is null ? 0 : (int)Numbers.Whole("--seed", request.Seed, 0, int.MaxValue);
        noise = request.Noise is null ? 0 : Numbers.AtLeastZero("--noise", request.Noise);
        objective = target.CreateObjective();
        start = request.Start is null ? target.Problem?.Start(target.Size) ?? new double[target.Size] : Numbers.PerVariable("--start", request.Start, target.Size);
        Settings = new Settings
        {
            Method = Seeded(Method.With(request.MethodSettings, target.Size)),
            Bounds = ReadBounds(request, target),
            Maximize = request.Maximize,
            Tolerance = request.Tolerance is null ? null : Numbers.AtLeastZero("--tolerance", request.Tolerance),
            MaxIterations = request.MaxIterations is null ? null : Numbers.Whole("--max-iterations", request.MaxIterations, 0),
            MaxEvaluations = request.MaxEvaluations is null ? null : Numbers.Whole("--max-evaluations", request.MaxEvaluations, 1),
            TimeLimit = request.TimeLimit is null ? null : ReadTimeLimit(request.TimeLimit),
        };
    }

    public Target Target { get; }

    public NamedMethod Method { get; }

    public Settings Settings { get; }

    /// <summary>Whether the seed can change the outcome.</summary>
    public bool IsRandom => noise > 0 || Settings.Method is Spsa or Adaptive;

    private string? NoiseRefusal => noise > 0 && Method.Family != MethodFamily.WithoutGradients
        ? $"--noise is for the methods that are made for it: fdsa, spsa and adaptive, not {Method.Name}."
        : null;

    public static PreparedSolve From(SolveRequest request, Target? target = null) => new(request, target ?? Target.Of(request));

    /// <summary>Why the method will not start on this problem, if so.</summary>
    public string? Refusal()
    {
        try
        {
            var run = new Run(objective, start, Settings, CancellationToken.None);
            Settings.Method.CreateStepper(run);
            run.Workspace.ReturnAll();
            return NoiseRefusal;
        }
        catch (ArgumentException refused)
        {
            return refused.PlainMessage();
        }
    }

    public Result Run(Action<Progress>? observer, CancellationToken cancellation) => NoiseRefusal is { } refusal
        ? throw new BadInputException(refusal)
        : Minimizer.Minimize(Noise.Add(objective, noise, seed), start, Settings, observer, cancellation);

    /// <summary>f without the noise, which the method never sees but should be judged by.</summary>
    public double TrueValue(ReadOnlySpan<double> x, double measured) => noise > 0 ? objective.Value(x) : measured;

    private static TimeSpan ReadTimeLimit(string text) => Numbers.Real("--time-limit", text) is > 0 and var seconds
        ? TimeSpan.FromSeconds(Math.Clamp(seconds, ShortestSeconds, LongestSeconds))
        : throw new BadInputException($"--time-limit: '{text}' must be a number of seconds above 0.");

    private static Bounds ReadBounds(SolveRequest request, Target target)
    {
        Bounds own = target.Problem?.Bounds ?? Bounds.None;
        double[] Side(string flag, string? text, double otherwise) =>
            text is null ? [otherwise] : Numbers.PerVariable(flag, text, text.Contains(',') ? target.Size : 1);
        return new Bounds(Side("--lower", request.Lower, own.Lower(0)), Side("--upper", request.Upper, own.Upper(0)));
    }

    private Method Seeded(Method method) => method switch
    {
        Spsa spsa => spsa with { Seed = seed },
        Adaptive adaptive => adaptive with { Seed = seed },
        _ => method,
    };
}
