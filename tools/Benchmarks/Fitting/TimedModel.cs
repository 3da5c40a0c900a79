using Descent.Fitting;
using static System.Math;

namespace Benchmarks.Fitting;

/// <summary>A model on 0 ≤ x ≤ 10, as a formula and as compiled code with its derivatives written out.</summary>
internal sealed record TimedModel(
    string Name,
    string Formula,
    double[] Truth,
    double[] Start,
    CurveFunction Value,
    CurveAndGradientFunction WithGradient)
{
    public static TimedModel[] All { get; } =
    [
        new("decay", "y = a*exp(-k*x) + c", [5, 1, 0.6], [3, 0, 1], (x, p) => p[0] * Exp(-p[2] * x) + p[1], Decay),
        new("saturation", "y = v*x/(k + x)", [2, 5], [1, 3], (x, p) => p[1] * x / (p[0] + x), Saturation),
        new(
            "peak",
            "y = a*exp(-0.5*((x - m)/s)^2) + b + c*x",
            [4, 1, 0.1, 5, 1],
            [3, 0, 0, 4.5, 1.5],
            (x, p) => p[0] * Exp(-0.5 * ((x - p[3]) / p[4]) * ((x - p[3]) / p[4])) + p[1] + p[2] * x,
            Peak),
        new(
            "damped sine",
            "y = a*exp(-k*x)*sin(w*x + p) + c",
            [4, 1, 0.2, 0.5, 2],
            [3, 0, 0.3, 0.2, 2.1],
            (x, p) => p[0] * Exp(-p[2] * x) * Sin(p[4] * x + p[3]) + p[1],
            DampedSine),
    ];

    private static double Decay(double x, ReadOnlySpan<double> p, Span<double> gradient)
    {
        double decay = Exp(-p[2] * x);
        gradient[0] = decay;
        gradient[1] = 1;
        gradient[2] = -x * p[0] * decay;
        return p[0] * decay + p[1];
    }

    private static double Saturation(double x, ReadOnlySpan<double> p, Span<double> gradient)
    {
        double inverse = 1 / (p[0] + x);
        double value = p[1] * x * inverse;
        gradient[0] = -value * inverse;
        gradient[1] = x * inverse;
        return value;
    }

    private static double Peak(double x, ReadOnlySpan<double> p, Span<double> gradient)
    {
        double z = (x - p[3]) / p[4];
        double bell = Exp(-0.5 * z * z);
        gradient[0] = bell;
        gradient[1] = 1;
        gradient[2] = x;
        gradient[3] = p[0] * bell * z / p[4];
        gradient[4] = gradient[3] * z;
        return p[0] * bell + p[1] + p[2] * x;
    }

    private static double DampedSine(double x, ReadOnlySpan<double> p, Span<double> gradient)
    {
        double envelope = Exp(-p[2] * x);
        (double sine, double cosine) = SinCos(p[4] * x + p[3]);
        gradient[0] = envelope * sine;
        gradient[1] = 1;
        gradient[2] = -x * p[0] * envelope * sine;
        gradient[3] = p[0] * envelope * cosine;
        gradient[4] = x * gradient[3];
        return p[0] * envelope * sine + p[1];
    }
}
