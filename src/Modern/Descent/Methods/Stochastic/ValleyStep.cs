using Descent.Numerics;

namespace Descent.Stochastic;

/// <summary>
/// A step along the way that the search has come since the call before last (the method of parallel tangents).
/// Gradient steps zigzag across a narrow valley, and their sum points along it.
/// </summary>
internal sealed class ValleyStep(Search search, Survey survey, AcceptanceRule? acceptance)
{
    private readonly CalibratedStep step = new(search, survey, acceptance);
    private readonly double[] older = [.. search.X], newer = [.. search.X], direction = new double[search.X.Length];

    public IEnumerable<Wait> Take()
    {
        Vectors.Subtract(search.X, older, direction);
        yield return new(step.Along(direction));
        newer.CopyTo(older, 0);
        search.X.CopyTo(newer, 0);
    }
}
