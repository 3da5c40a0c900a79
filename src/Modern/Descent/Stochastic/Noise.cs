using Descent.Engine;
using Descent.Stochastic;

namespace Descent;

/// <summary>Simulates measurement noise.</summary>
public static class Noise
{
    /// <summary>
    /// Adds independent normal errors of this standard deviation to an objective's values. Its gradient and known terms stay exact.
    /// The result holds a random stream, so make one for each run.
    /// </summary>
    public static IObjective Add(IObjective objective, double sigma, int seed = 0)
    {
        ArgumentNullException.ThrowIfNull(objective);
        if (Require.AtLeast(sigma, 0, nameof(sigma)) == 0)
        {
            return objective;
        }

        // Scrambled, so that the errors are unrelated to the probes of a method with the same seed.
        var random = new Random(unchecked(seed * 747796405 + 1442695041));
        var noisy = new Noisy(objective, () => sigma * random.NextNormal());
        return objective switch
        {
            ValueOnlyObjective => new ValueOnlyObjective(noisy.Value),
            IKnownTerms terms => new NoisyTotal(noisy, terms),
            _ => noisy,
        };
    }

    private sealed class Noisy(IObjective exact, Func<double> error) : IObjective
    {
        public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient) => exact.Evaluate(x, gradient) + error();

        public double Value(ReadOnlySpan<double> x) => exact.Value(x) + error();
    }

    private sealed class NoisyTotal(Noisy total, IKnownTerms known) : IObjective, IKnownTerms
    {
        public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient) => total.Evaluate(x, gradient);

        public double Value(ReadOnlySpan<double> x) => total.Value(x);

        public int CountTerms(int size) => known.CountTerms(size);

        public void Terms(ReadOnlySpan<double> x, Span<double> terms) => known.Terms(x, terms);

        public void WeightedGradient(ReadOnlySpan<double> x, ReadOnlySpan<double> weights, Span<double> gradient) => known.WeightedGradient(x, weights, gradient);
    }
}
