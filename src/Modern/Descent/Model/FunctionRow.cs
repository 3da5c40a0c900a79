using Descent.Numerics;

namespace Descent;

/// <summary>One constraint, given by the caller's function. The latest point is remembered, to spare calls.</summary>
internal sealed class FunctionRow(IObjective function, Interval limits, string? name, int size) : ConstraintRows
{
    // Stands for zero in the first gradient, to show whether anything was written. Adding to it does no harm.
    private const double Unwritten = double.Epsilon;

    private readonly double[] latestX = new double[size];
    private readonly double[] gradient = new double[size];
    private double? latestValue;
    private bool isChecked;

    public override int Count => 1;

    public override bool HasGradient { get; } = function.Capabilities.HasGradient;

    public override Interval Limits(int row) => limits;

    public override string? Name(int row) => name;

    public override void Values(ReadOnlySpan<double> x, Span<double> values) =>
        values[0] = HasGradient ? Evaluate(x) : function.Value(x);

    public override void AddGradients(ReadOnlySpan<double> x, ReadOnlySpan<double> weights, Span<double> sum)
    {
        if (weights[0] != 0)
        {
            Evaluate(x);
            Vectors.AddScaled(sum, weights[0], gradient, sum);
        }
    }

    private double Evaluate(ReadOnlySpan<double> x)
    {
        if (latestValue is { } known && x.SequenceEqual(latestX))
        {
            return known;
        }

        // A constraint on a few variables need write only their derivatives.
        Array.Fill(gradient, isChecked ? 0 : Unwritten);
        double value = function.Evaluate(x, gradient);
        if (!isChecked && double.IsFinite(value))
        {
            RequireWritten();
        }

        x.CopyTo(latestX);
        latestValue = value;
        return value;
    }

    private void RequireWritten()
    {
        if (!gradient.AsSpan().ContainsAnyExcept(Unwritten))
        {
            string which = name is null ? "A constraint" : $"The constraint {name}";
            throw Refusal.Of($"{which} did not write its gradient. Write it, or pass a function without one.");
        }

        gradient.AsSpan().Replace(Unwritten, 0);
        isChecked = true;
    }
}
