using Descent.Formulas;
using Descent.Numerics;

namespace Descent.Tests.Engine;

/// <summary>What the one evaluator promises, for every method and every form of objective.</summary>
internal sealed class EvaluatorTests
{
    private const int Calls = 12;

    public enum Form
    {
        WithGradient,
        ValuesOnly,
        Residuals,
        Asynchronous,
    }

    private static IEnumerable<TestCaseData> Cases =>
        from method in AllMethods()
        from form in Enum.GetValues<Form>()
        where method is not LevenbergMarquardt || form == Form.Residuals
        select new TestCaseData(method, form).SetArgDisplayNames(method.GetType().Name, form.ToString());

    private static IEnumerable<TestCaseData> MethodsWithGradients =>
        from method in (Method[])[new Auto(), new Lbfgs(), new Rprop(), new Hybrid(), new Bisection(), new Sqp()]
        select new TestCaseData(method).SetArgDisplayNames(method.GetType().Name);

    [TestCaseSource(nameof(Cases))]
    public void AnObjectiveThatThrowsOnTheRunsTokenGivesTheBestPoint(Method method, Form form)
    {
        using var source = new CancellationTokenSource();
        var objective = new Watched(call =>
        {
            if (call == Calls / 2)
            {
                source.Cancel();
                source.Token.ThrowIfCancellationRequested();
            }
        });
        Result result = Solve(objective, form, SettingsFor(method), source.Token);
        Assert.That((result.Status, result.Value), Is.EqualTo((StopReason.Cancelled, objective.Lowest)));
    }

    [TestCaseSource(nameof(Cases))]
    public void AnyOtherExceptionReachesTheCaller(Method method, Form form)
    {
        // Cancellation by another token is the objective's own affair.
        foreach (Exception thrown in (Exception[])[new IOException(), new OperationCanceledException()])
        {
            var objective = new Watched(call => ThrowIf(call == 3, thrown));
            Assert.That(() => Solve(objective, form, SettingsFor(method)), Throws.InstanceOf(thrown.GetType()));
        }
    }

    [TestCaseSource(nameof(Cases))]
    public void ALimitGivesTheLowestPointEvaluatedProbesIncluded(Method method, Form form)
    {
        for (int limit = 1; limit <= Calls; limit++)
        {
            var objective = new Watched(_ => { });
            Result result = Solve(objective, form, SettingsFor(method) with { MaxEvaluations = limit });
            if (result.Status == StopReason.EvaluationLimit || limit == 1)
            {
                using var all = Assert.EnterMultipleScope();
                Assert.That((result.Evaluations, objective.Count), Is.EqualTo(((long)limit, limit)));
                Assert.That(result.Value, Is.EqualTo(objective.Lowest).And.EqualTo(Watched.At(result.X)));
            }
        }
    }

    [TestCaseSource(nameof(MethodsWithGradients))]
    public void AGradientThatIsNeverWrittenIsAnError(Method method) => Assert.That(
        () => Minimizer.Minimize((x, _) => (x[0] - 1) * (x[0] - 1), [0], SettingsFor(method)),
        Throws.ArgumentException.With.Message.Contains("did not write its gradient"));

    [Test]
    public void ADerivativeMayBeLeftUnwrittenOnlyIfItsVariableIsUnused()
    {
        static Result Solve(double weightOfSecond) => Minimizer.Minimize(
            (x, gradient) =>
            {
                gradient[0] = 2 * (x[0] - 1);
                return (x[0] - 1) * (x[0] - 1) + weightOfSecond * (x[1] - 2) * (x[1] - 2);
            },
            [0, 0]);

        using var all = Assert.EnterMultipleScope();
        Assert.That(Solve(0).X, Is.EqualTo([1.0, 0]).Within(1e-9));
        Assert.That(() => Solve(1), Throws.ArgumentException.With.Message.Contains("gradient[1]"));
    }

    [Test]
    public void ALineKeptAfterItsRunThrows()
    {
        List<Line> kept = [];
        var method = new Bfgs { LineSearch = new Keeping(kept) };
        Minimizer.Minimize(Functions.Sphere, [3], new Settings { Method = method });
        Assert.That(() => kept[0].Evaluate(1), Throws.InvalidOperationException.With.Message.Contains("run is over"));
    }

    [Test]
    public async Task JobsRunSideBySideAndChangeNothing([Values(null, 17L)] long? limit)
    {
        int running = 0;
        int most = 0;
        async Task<double> Slow(double[] x, CancellationToken cancellation)
        {
            most = Math.Max(most, Interlocked.Increment(ref running));
            await Task.Delay(x[0] > 0 ? 1 : 2, cancellation);
            Interlocked.Decrement(ref running);
            return Functions.BowlValue(x);
        }

        var settings = new Settings { Method = new Bfgs(), Tolerance = 1e-2, MaxEvaluations = limit };
        Result alone = Minimizer.Minimize(Functions.BowlValue, [0, 0, 0], settings);
        Result shared = await Minimizer.MinimizeAsync(Slow, [0, 0, 0], settings with { Jobs = 3 });
        using var all = Assert.EnterMultipleScope();
        Assert.That(shared.X, Is.EqualTo(alone.X));
        Assert.That((shared.Status, shared.Evaluations), Is.EqualTo((alone.Status, alone.Evaluations)));
        Assert.That((most, running), Is.EqualTo((3, 0)));
    }

    [Test]
    public void AUsersSumOfSquaresGetsItsResidualsUsedAlsoThroughAWrapper([Values] bool isWrapped)
    {
        var fit = new Decay();
        Result result = Minimizer.Minimize(isWrapped ? new Wrapper(fit) : fit, [1, 1]);
        using var all = Assert.EnterMultipleScope();
        Assert.That(result.X, Is.EqualTo([5, 0.3]).Within(1e-8));
        Assert.That(fit.Jacobians, Is.GreaterThan(0));
    }

    [Test]
    public void NoiseKeepsTheCapabilitiesThatItDoesNotSpoil()
    {
        Capabilities ofFormula = Noise.Add(Formula.Parse("(x - 1)^2 + y^2").Create(2), 0.1).Capabilities;
        Capabilities ofValues = Noise.Add(new ValueOnlyObjective(x => x[0]), 0.1).Capabilities;
        using var all = Assert.EnterMultipleScope();
        Assert.That((ofFormula.HasGradient, ofValues.HasGradient), Is.EqualTo((true, false)));
        Assert.That(ofFormula.SumOfSquares, Is.Null);
    }

    // SplitMix64's first output from the state 0, which is its reference implementation's test value.
    [Test]
    public void TheRandomNumbersAreThoseOfSplitMix64() =>
        Assert.That(new SeededRandom(0).NextDouble(), Is.EqualTo(Math.ScaleB(0xE220A8397B1DCDAF >> 11, -53)));

    /// <summary>Every public method, so that a new one is tested without being listed.</summary>
    private static IEnumerable<Method> AllMethods() =>
        from type in typeof(Method).Assembly.GetExportedTypes()
        where type.IsAssignableTo(typeof(Method)) && !type.IsAbstract
        orderby type.Name
        select (Method)Activator.CreateInstance(type)!;

    private static Settings SettingsFor(Method method) => new() { Method = method, Bounds = new(-4, 5) };

    private static void ThrowIf(bool condition, Exception exception)
    {
        if (condition)
        {
            throw exception;
        }
    }

    private static Result Solve(Watched objective, Form form, Settings settings, CancellationToken token = default)
    {
        double[] start = settings.Method is IntervalMethod ? [-3] : [-3, 4];
        return form switch
        {
            Form.WithGradient => Minimizer.Minimize(objective.Evaluate, start, settings, null, token),
            Form.ValuesOnly => Minimizer.Minimize(objective.Value, start, settings, null, token),
            Form.Residuals => Minimizer.Minimize(objective, start, settings, null, token),
            _ => Minimizer
                .MinimizeAsync((x, _) => Task.FromResult(objective.Value(x)), start, settings, null, token)
                .GetAwaiter()
                .GetResult(),
        };
    }

    /// <summary>Σ (exp(xⱼ) - k)² over k = 1, 2, 3, which keeps its own record of the calls that return.</summary>
    private sealed class Watched(Action<int> beforeCall) : IObjective, ISumOfSquares
    {
        private const int Targets = 3;

        public int Count { get; private set; }

        public double Lowest { get; private set; } = double.PositiveInfinity;

        public static double At(double[] x) =>
            x.Sum(value => Enumerable.Range(1, Targets).Sum(k => Math.Pow(Math.Exp(value) - k, 2)));

        public double Value(ReadOnlySpan<double> x)
        {
            beforeCall(++Count);
            double value = At(x.ToArray());
            Lowest = Math.Min(Lowest, value);
            return value;
        }

        public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
        {
            for (int j = 0; j < x.Length; j++)
            {
                gradient[j] = 2 * Targets * (Math.Exp(x[j]) - 2) * Math.Exp(x[j]);
            }

            return Value(x);
        }

        public int CountResiduals(int size) => Targets * size;

        public double Residuals(ReadOnlySpan<double> x, Span<double> residuals, Span<double> jacobian)
        {
            for (int i = 0; i < residuals.Length; i++)
            {
                int j = i / Targets;
                residuals[i] = Math.Exp(x[j]) - (i % Targets + 1);
                if (!jacobian.IsEmpty)
                {
                    jacobian[j * residuals.Length + i] = Math.Exp(x[j]);
                }
            }

            return Value(x);
        }
    }

    /// <summary>The fit of a exp(-b t) to exact data.</summary>
    private sealed class Decay : IObjective, ISumOfSquares
    {
        private readonly IObjective formula = Formula.Parse("sum(i=1..9, (a*exp(-b*i) - 5*exp(-0.3*i))^2)").Create(2);

        public int Jacobians { get; private set; }

        public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient) => formula.Evaluate(x, gradient);

        public int CountResiduals(int size) => 9;

        public double Residuals(ReadOnlySpan<double> x, Span<double> residuals, Span<double> jacobian)
        {
            Jacobians += jacobian.IsEmpty ? 0 : 1;
            return formula.Capabilities.SumOfSquares!.Residuals(x, residuals, jacobian);
        }
    }

    private sealed class Wrapper(IObjective inner) : IObjective
    {
        public Capabilities Capabilities => inner.Capabilities;

        public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient) => inner.Evaluate(x, gradient);
    }

    private sealed record Keeping(List<Line> Kept) : LineSearch
    {
        public override LineSearchResult Search(Line line)
        {
            Kept.Add(line);
            return new StrongWolfe().Search(line);
        }
    }
}
