namespace Descent.Engine;

internal sealed class FunctionObjective(ValueAndGradientFunction function) : IObjective
{
    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient) => function(x, gradient);
}

/// <summary>Tells a <see cref="Run"/> to take differences, which it must do itself to count them and keep them in bounds.</summary>
internal sealed class ValueOnlyObjective(ValueFunction function) : IObjective
{
    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient) =>
        throw new NotSupportedException("This objective has no gradient.");

    public double Value(ReadOnlySpan<double> x) => function(x);
}
