namespace Descent.Fitting.Solving;

/// <summary>The best parameters so far, to be reported if a limit ends the fit.</summary>
internal sealed class Incumbent(double[] first)
{
    private double least = double.PositiveInfinity;

    public double[] Parameters { get; } = [.. first];

    /// <summary>To be called when norms begin to be measured by another loss.</summary>
    public void Forget() => least = double.PositiveInfinity;

    public void Offer(double[] parameters, double norm)
    {
        if (norm < least)
        {
            least = norm;
            parameters.CopyTo(Parameters, 0);
        }
    }
}
