namespace Descent;

/// <summary>Computes f(x) elsewhere, as in a simulator or a service. The array is the function's to keep.</summary>
public delegate Task<double> AsyncValueFunction(double[] x, CancellationToken cancellation);

/// <summary>An asynchronous function as an objective.</summary>
internal sealed class AsyncObjective(AsyncValueFunction function) : IValueObjective, IConcurrentValues
{
    public Task<double> BeginValue(double[] x, CancellationToken cancellation) => function(x, cancellation);

    public double Value(ReadOnlySpan<double> x) =>
        function(x.ToArray(), CancellationToken.None).GetAwaiter().GetResult();
}
