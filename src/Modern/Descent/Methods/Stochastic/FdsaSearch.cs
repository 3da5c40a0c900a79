using Descent.Engine;

namespace Descent.Stochastic;

internal sealed class FdsaSearch(Run run, Fdsa method) : ApproximationSearch(run, method, defaultIterations: 3000, patience: 50)
{
    // Forward differences show no curvature, and are too biased to judge convergence on.
    private const int CentralPeriod = 8;

    protected override IEnumerable<Wait> IterateCalibrated()
    {
        yield return new(method.ForwardDifferences && Iterations % CentralPeriod != 0 ? Survey.Forward() : Survey.Central());
        yield return StepDownhill();
        yield return new(FollowValley());
    }

    protected override IEnumerable<Wait> EstimateGradient(double width)
    {
        for (int i = 0; i < X.Length; i++)
        {
            double slope;
            Offset[i] = 1;
            if (method.ForwardDifferences)
            {
                yield return Measure(Run.Bounds.Upper(i) - X[i] >= Math.Min(width, X[i] - Run.Bounds.Lower(i)) ? width : -width, Offset);
                slope = (Measured - Value) / (Probe[i] - X[i]);
            }
            else
            {
                yield return Measure(width, Offset);
                double ahead = Measured;
                yield return Measure(-width, Offset);
                slope = (ahead - Measured) / Spread(i, width);
            }

            (Direction[i], Offset[i]) = (double.IsFinite(slope) ? slope : 0, 0);
        }
    }
}
