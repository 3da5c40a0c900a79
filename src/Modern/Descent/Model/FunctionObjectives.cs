namespace Descent;

/// <summary>A function that fills its own gradient, as an objective.</summary>
internal sealed class FunctionObjective(ValueAndGradientFunction function) : IObjective
{
    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient) => function(x, gradient);
}

/// <summary>A function without a gradient, as an objective.</summary>
internal sealed class ValueOnlyObjective(ValueFunction function) : IValueObjective
{
    public double Value(ReadOnlySpan<double> x) => function(x);
}
