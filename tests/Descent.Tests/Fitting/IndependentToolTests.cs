using Descent.Fitting;
using Descent.Numerics;
using static Descent.Tests.Fitting.Measurements;

namespace Descent.Tests.Fitting;

/// <summary>
/// Fits of fixtures/data/decay.csv against SciPy 1.10.1 (curve_fit and least_squares, with exact Jacobians and
/// tolerances of 1e-15) and gnuplot 5.4. Parameters are in the order a, c, k.
/// </summary>
internal sealed class IndependentToolTests
{
    private const double Percent = 1e-5;

    private static readonly double[] PlainValues = [1013.70689, 52.72795016, 0.1029085825];
    private static readonly double[] PlainErrors = [8.092952947, 3.211487652, 0.001718727163];
    private static readonly double[] WeightedValues = [1014.053645, 51.13436804, 0.1024015903];

    private static Dictionary<string, double[]> Data =>
        Columns(File.ReadLines(Repository.Fixture("data", "decay.csv")).Skip(1), "x", "y", "error");

    [Test]
    public void PlainFitAgreesWithSciPy()
    {
        FitResult fit = Fitter.Fit(Decay, Data);

        AssertAgrees(fit, PlainValues, PlainErrors);
        Prediction at15 = fit.Predict(15);
        using var all = Assert.EnterMultipleScope();
        Assert.That(fit.Covariance[0], Is.EqualTo([65.4958874, -3.857448791, 0.005022956758]).Within(Percent).Percent);
        Assert.That(
            new[] { fit.SumOfSquares, fit.RSquared, fit.Aic, fit.ReducedChiSquare, fit.DegreesOfFreedom },
            Is.EqualTo([3082.06650754, 0.9985057575, 144.9647464, 3082.06650754 / 27, 27]).Within(Percent).Percent);
        Assert.That(
            new[] { at15.Value, at15.Low, at15.High },
            Is.EqualTo([269.260383, 262.2494291, 276.2713369]).Within(Percent).Percent);
        Assert.That(fit["a"].High, Is.EqualTo(1013.70689 + 2.051830516 * 8.092952947).Within(Percent).Percent);
    }

    [Test]
    public void WeightedFitAgreesWithSciPyAndGnuplot()
    {
        FitResult fit = Fitter.Fit(Decay, Data, new FitSettings { Sigma = Data["error"] });

        AssertAgrees(fit, WeightedValues, [18.89467046, 2.464633769, 0.002400672667]);

        // gnuplot takes forward differences with a step of a thousandth, which limits the agreement.
        Assert.That(fit.X, Is.EqualTo([1014.05060, 51.133946, 0.10240098]).Within(0.001).Percent);
        Assert.That(fit.StandardErrors, Is.EqualTo([18.899292, 2.4635303, 0.0024027547]).Within(0.1).Percent);
    }

    [Test]
    public void AbsoluteErrorsAgreeWithSciPy()
    {
        FitResult fit = Fitter.Fit(Decay, Data, new FitSettings { Sigma = Data["error"], AbsoluteSigma = true });

        AssertAgrees(fit, WeightedValues, [20.89064687, 2.724990299, 0.002654272538]);
        Assert.That(fit["a"].Low, Is.EqualTo(1014.053645 - 1.959963985 * 20.89064687).Within(Percent).Percent);
    }

    [Test]
    public void AParameterOnItsBoundCountsAsFixed([Values] bool isBound)
    {
        FitSettings settings = isBound
            ? new FitSettings { Bounds = new Bounds([0, 60, 0], [double.PositiveInfinity]) }
            : new FitSettings { Fixed = Named(("c", 60)) };

        FitResult fit = Fitter.Fit(Decay, Data, settings);

        AssertAgrees(fit, [1010.883717, 60, 0.1055470425], [8.654023164, double.NaN, 0.001415175978]);
        Assert.That(fit["c"].Status, Is.EqualTo(isBound ? ParameterStatus.OnBound : ParameterStatus.Fixed));
        Assert.That(fit.Warnings.Any(warning => warning.Contains("c is on its bound")), Is.EqualTo(isBound));
    }

    [Test]
    public void AnExpressionOnTheLeftAgreesWithSciPy() => AssertAgrees(
        Fitter.Fit("log(y) = log(a*exp(-k*x) + c)", Data),
        [1031.641922, 52.64237051, 0.1044538445],
        [57.0210168, 2.473017675, 0.004274521198]);

    [TestCase(Loss.Huber, 1014.805976, 52.5453482, 0.1016567734)]
    [TestCase(Loss.SoftL1, 1013.502469, 52.51652747, 0.10127939)]
    [TestCase(Loss.Cauchy, 1012.515423, 51.9828245, 0.1017025146)]
    public void RobustLossesAgreeWithSciPy(Loss loss, double a, double c, double k)
    {
        Dictionary<string, double[]> data = Data;
        data["y"][5] += 400;
        data["y"][20] += 400;

        FitResult fit = Fitter.Fit(Decay, data, new FitSettings { Loss = loss, LossScale = 15 });

        Assert.That(fit.X, Is.EqualTo([a, c, k]).Within(Percent).Percent);
    }

    [Test]
    public void EveryKindOfCSharpModelAgreesWithSciPy()
    {
        string[] names = ["a", "c", "k"];
        double[] x = Data["x"];
        double[] y = Data["y"];
        FitResult[] fits =
        [
            Fitter.Fit(Curve, names, x, y),
            Fitter.Fit(CurveAndGradient, names, x, y),
            Fitter.Fit((row, p) => Curve(row[0] + row[1], p), names, [x, new double[x.Length]], y),
            Fitter.LeastSquares((p, r) => Residuals(p, r, []), x.Length, [500, 0, 0.3]),
            Fitter.LeastSquares(Residuals, x.Length, [500, 0, 0.3]),
        ];

        Array.ForEach(fits, fit => AssertAgrees(fit, PlainValues, PlainErrors));

        void Residuals(ReadOnlySpan<double> p, Span<double> residuals, Span<double> jacobian)
        {
            Span<double> gradient = stackalloc double[3];
            for (int i = 0; i < x.Length; i++)
            {
                residuals[i] = CurveAndGradient(x[i], p, gradient) - y[i];
                for (int j = 0; j < gradient.Length && !jacobian.IsEmpty; j++)
                {
                    jacobian[j * x.Length + i] = gradient[j];
                }
            }
        }
    }

    [TestCase(1, 12.70620474)]
    [TestCase(2, 4.30265273)]
    [TestCase(5, 2.570581837)]
    [TestCase(299, 1.967929669)]
    [TestCase(300, 1.967903011)]
    [TestCase(100_000, 1.959987708)]
    public void StudentsQuantileAgreesWithSciPy(int degrees, double expected) =>
        Assert.That(StudentT.Quantile95(degrees), Is.EqualTo(expected).Within(1e-8));

    private static double Curve(double x, ReadOnlySpan<double> p) => p[0] * Math.Exp(-p[2] * x) + p[1];

    private static double CurveAndGradient(double x, ReadOnlySpan<double> p, Span<double> gradient)
    {
        gradient[0] = Math.Exp(-p[2] * x);
        gradient[1] = 1;
        gradient[2] = -x * p[0] * gradient[0];
        return Curve(x, p);
    }

    private static void AssertAgrees(FitResult fit, double[] values, double[] errors)
    {
        using var all = Assert.EnterMultipleScope();
        Assert.That(fit.Status, Is.EqualTo(StopReason.Converged), fit.Message);
        Assert.That(fit.X, Is.EqualTo(values).Within(Percent).Percent);
        Assert.That(fit.StandardErrors, Is.EqualTo(errors).Within(Percent).Percent);
    }
}
