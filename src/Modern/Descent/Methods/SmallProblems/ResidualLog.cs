namespace Descent.Methods.SmallProblems;

/// <summary>An objective that may be a sum of squares, and can then show its terms.</summary>
internal interface IResidualLogger
{
    /// <summary>While this is set, every evaluation of the gradient refills it, always in the same order. It stays empty if there are no squares.</summary>
    ResidualLog? Residuals { get; set; }
}

/// <summary>The terms weight · value² of a sum of squares.</summary>
internal sealed class ResidualLog
{
    // The Jacobian takes this many numbers for each variable.
    private const int MostTerms = 200_000;

    public List<double> Values { get; } = [];

    public List<double> Weights { get; } = [];

    public bool IsUsable => Values.Count is > 0 and < MostTerms;

    public void Clear()
    {
        Values.Clear();
        Weights.Clear();
    }

    public void Add(double value, double weight)
    {
        if (Values.Count < MostTerms)
        {
            Values.Add(value);
            Weights.Add(weight);
        }
    }
}
