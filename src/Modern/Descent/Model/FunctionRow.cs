using Descent.Numerics;

namespace Descent;

/// <summary>One constraint, given by a function of the caller's.</summary>
internal sealed class FunctionRow(IObjective function, Interval limits, string? name, int size) : ConstraintRows
{
    private double[]? gradient;

    public override int Count => 1;

    public override bool HasGradient { get; } = function.Capabilities.HasGradient;

    // One buffer, cleared before each call: a constraint on a few variables need write only their derivatives.
    private double[] Gradient => gradient ??= new double[size];

    public override Interval Limits(int row) => limits;

    public override string? Name(int row) => name;

    public override void Values(ReadOnlySpan<double> x, Span<double> values) => values[0] = function.Value(x);

    public override void AddGradients(ReadOnlySpan<double> x, ReadOnlySpan<double> weights, Span<double> sum)
    {
        if (weights[0] != 0)
        {
            Array.Clear(Gradient);
            function.Evaluate(x, Gradient);
            Vectors.AddScaled(sum, weights[0], Gradient, sum);
        }
    }
}
