using static Descent.Tests.Engine.Functions;

namespace Descent.Tests.Engine;

internal sealed class DifferenceTests
{
    [Test]
    public void PassesARightGradient([Values(0, 1e9)] double constant, [Values(0.3, 1)] double first) =>
        Assert.That(GradientCheck.At(Transformed(Bowl, 1, constant, 1), [first, 2, 3]).Passed, Is.True);

    [Test]
    public void NamesTheWrongDerivative([Values(-1, 1.001, 0, double.NaN)] double factor)
    {
        GradientCheck check = GradientCheck.At(
            (x, gradient) =>
            {
                double value = Bowl(x, gradient);
                gradient[1] *= factor;
                return value;
            },
            [0.3, -2, 5]);
        Assert.That((check.Passed, check.WorstVariable), Is.EqualTo((false, 1)));
        Assert.That(check.ToString(), Does.StartWith("gradient[1] is"));
    }

    [Test]
    public void DifferencesFollowAVariableFarBelowItsStart()
    {
        var settings = new Settings { Method = new Bfgs(), Tolerance = 1e-2 };
        Result result = Minimizer.Minimize(x => Math.Pow(Math.Log(x[0] / 2e-5), 2) + 1, [1], settings);
        Assert.That(result.X[0], Is.EqualTo(2e-5).Within(1e-4).Percent);
    }

    [Test]
    public void TinyVariableIsNotTakenForTheEdgeOfTheDomain()
    {
        Result result = Minimizer.Minimize(
            (x, gradient) =>
            {
                double miss = Math.Log(x[0]) + 30.1;
                double other = x[1] * x[1] - 2e12;
                gradient[0] = 2 * miss / x[0] + 1;
                gradient[1] = 4e-24 * other * x[1];
                return miss * miss + x[0] + 1e-24 * other * other;
            },
            [1e-13, 1e6],
            new Settings { Method = new Bfgs { Scaling = true }, Tolerance = 0 });
        Assert.That(result.Status, Is.EqualTo(StopReason.PrecisionExhausted));
    }

    [Test]
    public void StaysInsideTheBounds()
    {
        var recorder = new Recorder(Bowl);
        Assert.That(GradientCheck.At(recorder, [0, 9], new Bounds(0, 1)).Passed, Is.True);
        Assert.That(recorder.Calls.SelectMany(call => call.X), Is.All.InRange(0.0, 1.0));
    }
}
