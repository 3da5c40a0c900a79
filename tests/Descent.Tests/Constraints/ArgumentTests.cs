namespace Descent.Tests.Constraints;

internal sealed class ArgumentTests
{
    [TestCase(2, 1)]
    [TestCase(double.NaN, 1)]
    [TestCase(double.PositiveInfinity, double.PositiveInfinity)]
    public void LimitsMustAdmitANumber(double lower, double upper) => Assert.That(
        () => Constraint.Between(x => x[0], lower, upper, "budget"),
        Throws.ArgumentException.With.Message.Contains("the constraint budget"));

    [Test]
    public void UnwrittenGradientIsRefused()
    {
        var settings = new Settings { Constraints = [Constraint.AtLeast((x, _) => x[0], 1, "floor")] };
        Assert.That(
            () => Minimizer.Minimize(x => x[0] * x[0], [0], settings),
            Throws.ArgumentException.With.Message.Contains("floor did not write its gradient"));
    }

    [Test]
    public void ConstraintNeedWriteOnlyItsOwnDerivatives()
    {
        static double Second(ReadOnlySpan<double> x, Span<double> gradient)
        {
            gradient[1] += 1;
            return x[1];
        }

        var settings = new Settings { Constraints = [Constraint.AtLeast(Second, 2)] };
        Result result = Minimizer.Minimize(x => x[0] * x[0] + x[1] * x[1], [1, 1], settings);
        Typed.AssertMinimum(result, 4);
        Assert.That(result.Constraints[0].Name, Is.EqualTo("constraint 1"));
    }

    [Test]
    public void MethodThatCannotKeepToConstraintsRefuses()
    {
        var typed = new Typed("x^2 | x >= 1 | 3");
        Assert.That(() => typed.Solve(new Brent()), Throws.ArgumentException.With.Message.Contains("no constraints"));
        Assert.That(() => typed.Solve(new AugmentedLagrangian { Inner = new Sqp() }), Throws.ArgumentException);
    }

    [Test]
    public void SqpRefusesWhatCannotFitInMemory() => Assert.That(
        () => new Typed("sum(i=1..n, x[i]^2) | x[1] >= 1 | 0", size: 500_000).Solve(new Sqp()),
        Throws.ArgumentException.With.Message.Contains("augmented Lagrangian"));

    [Test]
    public void MethodsForConstraintsAlsoWorkWithoutAny([Values] bool byMultipliers)
    {
        var typed = new Typed("100*(y-x^2)^2+(1-x)^2 | x <= 9 | -1.2,1");
        Method method = byMultipliers ? new AugmentedLagrangian() : new Sqp();
        Typed.AssertMinimum(typed.Solve(new Settings { Method = method }), 0);
    }
}
