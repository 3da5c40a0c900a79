namespace Descent;

/// <summary>An objective that has values only. A method that needs a gradient takes finite differences.</summary>
public interface IValueObjective : IObjective
{
    /// <summary>Returns f(x). Outside its domain, f may be NaN.</summary>
    new double Value(ReadOnlySpan<double> x);

    double IObjective.Value(ReadOnlySpan<double> x) => Value(x);

    double IObjective.Evaluate(ReadOnlySpan<double> x, Span<double> gradient) =>
        throw new NotSupportedException("This objective has no gradient.");
}
