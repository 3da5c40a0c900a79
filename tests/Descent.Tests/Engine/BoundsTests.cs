using static Descent.Tests.Engine.Functions;

namespace Descent.Tests.Engine;

[TestFixtureSource(typeof(GradientMethods), nameof(GradientMethods.All))]
internal sealed class BoundsTests(Method method)
{
    [Test]
    public void ReachesACorner([Values(1.5, -7, 9)] double start)
    {
        var settings = new Settings { Method = method, Bounds = new(1, 2) };
        Result result = Minimizer.Minimize(Sphere, [start, start], settings);
        using var all = Assert.EnterMultipleScope();
        Assert.That(result.Status, Is.EqualTo(StopReason.Converged));
        Assert.That(result.X, Is.EqualTo([1.0, 1.0]));
        Assert.That(result.GradientNorm, Is.Zero);
    }

    [Test]
    public void RestsOnABoundWhereTheDerivativeIsInfinite()
    {
        var settings = new Settings { Method = method, Bounds = new(0, double.PositiveInfinity) };
        Result result = Minimizer.Minimize(OneVariable(Math.Sqrt, x => 0.5 / Math.Sqrt(x)), [2], settings);
        Assert.That((result.Status, result.X[0]), Is.EqualTo((StopReason.Converged, 0.0)));
    }

    [Test]
    public void SolvesSeededBoxesWithoutLeavingThem([Values] bool withGradient)
    {
        var random = new Random(7);
        for (int trial = 0; trial < 40; trial++)
        {
            int size = random.Next(1, 9);
            double[] lower = new double[size];
            double[] upper = new double[size];
            double[] start = new double[size];
            for (int i = 0; i < size; i++)
            {
                double low = i + 1 + 6 * random.NextDouble() - 4;
                double high = low + 4 * random.NextDouble();

                // One variable in six is fixed, one has no lower bound, and one has no upper bound.
                int kind = random.Next(6);
                lower[i] = kind == 1 ? double.NegativeInfinity : low;
                upper[i] = kind switch
                {
                    0 => low,
                    2 => double.PositiveInfinity,
                    _ => high,
                };
                start[i] = 20 * random.NextDouble() - 10;
            }

            var recorder = new Recorder(Bowl);
            var settings = new Settings { Method = method, Bounds = new(lower, upper), Tolerance = 1e-6 };
            Result result = withGradient
                ? Minimizer.Minimize(recorder, start, settings)
                : Minimizer.Minimize(recorder.Value, start, settings);

            double[] gradient = new double[size];
            Bowl(result.X, gradient);
            IEnumerable<double> projected =
                result.X.Select((x, i) => Math.Abs(Math.Clamp(x - gradient[i], lower[i], upper[i]) - x));
            using var all = Assert.EnterMultipleScope();
            Assert.That(result.Status, Is.EqualTo(StopReason.Converged), $"trial {trial}");
            Assert.That(projected, Is.All.LessThan(2e-6), $"trial {trial}");
            Assert.That(recorder.Calls.Count(call => call.X.Where(IsOutside).Any()), Is.Zero);

            bool IsOutside(double x, int i) => !(x >= lower[i] && x <= upper[i]);
        }
    }
}
