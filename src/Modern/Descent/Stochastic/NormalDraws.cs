namespace Descent.Stochastic;

internal static class NormalDraws
{
    /// <summary>A standard normal number, by the Box-Muller transform.</summary>
    public static double NextNormal(this Random random) => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
}
