using Descent.Engine;
using Descent.Numerics;

namespace Descent.Stochastic;

internal sealed class SpsaSearch(Run run, Spsa method, Func<double> uniform)
    : ApproximationSearch(run, method, defaultIterations: Math.Clamp(1000L * run.Size, 10_000, 200_000), patience: 100 + 20L * run.Size)
{
    // With more variables, a survey before the first step would cost what the method exists to save.
    private const int MostSurveyedAtStart = 20;

    private CalibratedStep Step => field ??= new(this, Survey, method.Acceptance);

    protected override IEnumerable<Wait> IterateCalibrated()
    {
        // Only a survey can free a variable from its bound.
        if (Iterations % SurveyPeriod == 0 && (Iterations > 0 || X.Length <= MostSurveyedAtStart || Enumerable.Range(0, X.Length).Any(IsOnBound)))
        {
            yield return new(Survey.Central());
            yield return StepDownhill();
        }

        Array.Clear(Direction);
        for (int estimate = 0; estimate < method.Averaging; estimate++)
        {
            for (int i = 0; i < X.Length; i++)
            {
                Offset[i] = IsOnBound(i) ? 0 : NextSign() * Survey.Scales[i];
            }

            double weight = 1;
            if (method.Averaging > 1)
            {
                double width = Enumerable.Range(0, X.Length).Min(i => Offset[i] == 0 ? double.MaxValue : Survey.Widths[i] / Survey.Scales[i]);
                yield return Measure(width, Offset);
                double ahead = Measured;
                yield return Measure(-width, Offset);
                weight = double.IsFinite(Measured - ahead) ? Measured - ahead : 0;
            }

            Vectors.AddScaled(Direction, weight, Offset, Direction);
        }

        yield return new(Step.Along(Direction));
        if ((Iterations + 1) % (X.Length + 1) == 0)
        {
            yield return new(FollowValley());
        }
    }

    protected override IEnumerable<Wait> EstimateGradient(double width)
    {
        Array.Clear(Direction);
        for (int estimate = 0; estimate < method.Averaging; estimate++)
        {
            for (int i = 0; i < X.Length; i++)
            {
                Offset[i] = NextSign();
            }

            yield return Measure(width, Offset);
            double ahead = Measured;
            yield return Measure(-width, Offset);
            for (int i = 0; i < X.Length; i++)
            {
                double slope = (ahead - Measured) / Spread(i, width) * Offset[i];
                Direction[i] += double.IsFinite(slope) ? slope / method.Averaging : 0;
            }
        }
    }

    private int NextSign() => uniform() >= 0.5 ? 1 : -1;

    private bool IsOnBound(int i) => X[i] <= Run.Bounds.Lower(i) || X[i] >= Run.Bounds.Upper(i);
}
