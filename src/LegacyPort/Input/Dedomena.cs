namespace LegacyPort.Input;

/// <summary>Numbered as the C's <c>function</c>.</summary>
internal enum LegacyFunction
{
    Rosenbrock,
    Broyden,
    VariablyDimensioned,
    Nazareth,
    Zakharov,
    Trigonometric,
    DixonPrice,
}

/// <summary>Numbered as the C's <c>method</c>.</summary>
internal enum LegacyMethod
{
    Rprop,
    SteepestDescent,
    Dfp,
    Bfgs,
    FletcherReeves,
    PolakRibiere,
}

/// <summary>Numbered as the C's <c>method1</c>.</summary>
internal enum LegacyLineSearch
{
    /// <summary>RPROP has no line search.</summary>
    None,
    Quadratic,
    Cubic,
    GoldenSection,
}

/// <summary>The values of a <c>dedomena.txt</c>. Those that the method does not read are zero.</summary>
/// <param name="Function">The objective.</param>
/// <param name="Method">The minimiser.</param>
/// <param name="N">The number of variables.</param>
/// <param name="Tolerance">Bounds the squared norm of the gradient.</param>
internal sealed record Dedomena(LegacyFunction Function, LegacyMethod Method, int N, double Tolerance)
{
    public double LargestStep { get; init; }

    public double SmallestStep { get; init; }

    public bool Scaling { get; init; }

    public LegacyLineSearch LineSearch { get; init; }

    /// <summary>0 for no restarts.</summary>
    public int RestartPeriod { get; init; }

    public int LineSearchLimit { get; init; }

    /// <summary>The fraction of the first slope below which a step is accepted.</summary>
    public double Sigma { get; init; }

    /// <summary>The growth of the step while bracketing.</summary>
    public double Tau1 { get; init; }

    /// <summary>The golden section's ratio.</summary>
    public double C { get; init; }

    /// <summary>The least cosine between a direction and the negative gradient.</summary>
    public double B { get; init; }
}

/// <summary>A <c>dedomena.txt</c> as read.</summary>
/// <param name="Values">What it asks for.</param>
/// <param name="Warnings">One sentence each, starting with the line.</param>
/// <param name="LineOfN">Where to point when the size proves too large.</param>
internal sealed record DedomenaFile(Dedomena Values, IReadOnlyList<string> Warnings, int LineOfN);
