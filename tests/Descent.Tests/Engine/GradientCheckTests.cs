using static Descent.Tests.Engine.Functions;

namespace Descent.Tests.Engine;

internal sealed class GradientCheckTests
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
    public void StaysInsideTheBounds()
    {
        var recorder = new Recorder(Bowl);
        Assert.That(GradientCheck.At(recorder, [0, 9], new Bounds(0, 1)).Passed, Is.True);
        Assert.That(recorder.Calls.SelectMany(call => call.X), Is.All.InRange(0.0, 1.0));
    }
}
