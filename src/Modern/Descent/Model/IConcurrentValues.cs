namespace Descent;

/// <summary>An objective whose values are computed elsewhere, so that several can be under way at once.</summary>
internal interface IConcurrentValues
{
    /// <summary>Begins computing f(x). Calls are made one at a time, in the order in which the points count.</summary>
    Task<double> BeginValue(double[] x, CancellationToken cancellation);
}
