using static System.Math;

namespace Descent.Tests.Global;

/// <summary>A function with many minima, its usual box, and its lowest point and value there.</summary>
internal sealed record Multimodal(string Name, Func<double[], double> F, double Lower, double Upper, double[] Argmin)
{
    /// <summary>Whether it falls lower outside its usual box.</summary>
    public bool NeedsItsBox { get; init; }

    public int Size => Argmin.Length;

    public double Minimum => F(Argmin);
}

/// <summary>
/// The usual test functions for global search. The formulas and minimisers are those in M. Jamil and X.-S. Yang, "A
/// literature survey of benchmark functions for global optimisation problems" (2013), and in the virtual library of
/// S. Surjanovic and D. Bingham.
/// </summary>
internal static class ManyMinima
{
    private static readonly double[] HartmannDepths = [1, 1.2, 3, 3.2];

    private static readonly double[][] ShekelCentres =
    [
        [4, 4, 4, 4], [1, 1, 1, 1], [8, 8, 8, 8], [6, 6, 6, 6], [3, 7, 3, 7],
        [2, 9, 2, 9], [5, 5, 3, 3], [8, 1, 8, 1], [6, 2, 6, 2], [7, 3.6, 7, 3.6],
    ];

    private static readonly double[] ShekelWidths = [0.1, 0.2, 0.2, 0.4, 0.4, 0.6, 0.3, 0.7, 0.5, 0.5];

    private static readonly double[] MichalewiczArgmin =
        [2.202906, 1.570796, 1.284992, 1.923058, 1.720470, 1.570796, 1.454414, 1.756087, 1.655717, 1.570796];

    public static Multimodal Eggholder { get; } = new(
        "eggholder",
        x => -(x[1] + 47) * Sin(Sqrt(Abs(x[1] + x[0] / 2 + 47))) - x[0] * Sin(Sqrt(Abs(x[0] - x[1] - 47))),
        -512,
        512,
        [512, 404.231805])
    { NeedsItsBox = true };

    public static Multimodal Hartmann3 { get; } = Hartmann(
        [[3, 10, 30], [0.1, 10, 35], [3, 10, 30], [0.1, 10, 35]],
        [[3689, 1170, 2673], [4699, 4387, 7470], [1091, 8732, 5547], [381, 5743, 8828]],
        [0.114614, 0.555649, 0.852547]);

    public static Multimodal Hartmann6 { get; } = Hartmann(
        [[10, 3, 17, 3.5, 1.7, 8], [0.05, 10, 17, 0.1, 8, 14], [3, 3.5, 1.7, 10, 17, 8], [17, 8, 0.05, 10, 0.1, 14]],
        [
            [1312, 1696, 5569, 124, 8283, 5886], [2329, 4135, 8307, 3736, 1004, 9991],
            [2348, 1451, 3522, 2883, 3047, 6650], [4047, 8828, 8732, 5743, 1091, 381],
        ],
        [0.20169, 0.150011, 0.476874, 0.275332, 0.311652, 0.6573]);

    /// <summary>The nine families that the search is measured on, those of any size at these sizes.</summary>
    public static IEnumerable<Multimodal> Classic(params int[] sizes) =>
    [
        .. sizes.Select(Rastrigin), .. sizes.Select(Ackley), .. sizes.Select(Griewank), .. sizes.Select(Levy),
        .. sizes.Select(Schwefel), .. sizes.Select(Michalewicz), Hartmann3, Hartmann6, Shekel(5), Shekel(10), Eggholder,
    ];

    /// <summary>Families of other kinds.</summary>
    public static IEnumerable<Multimodal> Others(params int[] sizes) =>
    [
        .. sizes.Select(StyblinskiTang), .. sizes.Select(Salomon), .. sizes.Select(Lunacek),
        .. sizes.Select(DixonPrice), .. sizes.Select(Pinter), .. sizes.Select(Schaffer), .. sizes.Select(Terraces),
        new("drop-wave", x => -(1 + Cos(12 * Norm(x))) / (Square(Norm(x)) / 2 + 2), -5.12, 5.12, [0, 0]),
        new("Easom", x => -Cos(x[0]) * Cos(x[1]) * Exp(-Sum(x, (t, _) => Square(t - PI))), -100, 100, [PI, PI]),
        new("Shubert", x => ShubertFactor(x[0]) * ShubertFactor(x[1]), -10, 10, [-7.083506, 4.858057]),
    ];

    public static Multimodal Rastrigin(int n) =>
        new("Rastrigin", x => Sum(x, (t, _) => t * t + 10 - 10 * Cos(Tau * t)), -5.12, 5.12, new double[n]);

    public static Multimodal Ackley(int n) => new(
        "Ackley",
        x => 20 + E - 20 * Exp(-0.2 * Norm(x) / Sqrt(n)) - Exp(Sum(x, (t, _) => Cos(Tau * t)) / n),
        -32.768,
        32.768,
        new double[n]);

    public static Multimodal Griewank(int n) => new(
        "Griewank",
        x => 1 + Square(Norm(x)) / 4000 - x.Select((t, i) => Cos(t / Sqrt(i + 1))).Aggregate((a, b) => a * b),
        -600,
        600,
        new double[n]);

    public static Multimodal Levy(int n)
    {
        double Term(double w, int i) =>
            Square(w - 1) * (i < n ? 1 + 10 * Square(Sin(PI * w + 1)) : 1 + Square(Sin(Tau * w)));
        double Value(double[] x) => Square(Sin(PI * (x[0] + 3) / 4)) + Sum(x, (t, i) => Term((t + 3) / 4, i));
        return new Multimodal("Levy", Value, -10, 10, All(n, 1));
    }

    public static Multimodal Schwefel(int n)
    {
        static double Term(double t, int i) => 418.9828872724338 - t * Sin(Sqrt(Abs(t)));
        return new Multimodal("Schwefel", x => Sum(x, Term), -500, 500, All(n, 420.968746)) { NeedsItsBox = true };
    }

    public static Multimodal Michalewicz(int n)
    {
        static double Term(double t, int i) => -Sin(t) * Pow(Sin(i * t * t / PI), 20);
        return new Multimodal("Michalewicz", x => Sum(x, Term), 0, PI, MichalewiczArgmin[..n]) { NeedsItsBox = true };
    }

    public static Multimodal Shekel(int wells)
    {
        double Well(double[] x, int k) => 1 / (ShekelWidths[k] + Sum(x, (t, i) => Square(t - ShekelCentres[k][i - 1])));
        double[] argmin = wells == 5 ? [4.00004, 4.00013, 4.00004, 4.00013] : [4.00075, 4.00059, 3.99966, 3.99951];
        return new Multimodal("Shekel", x => -Enumerable.Range(0, wells).Sum(k => Well(x, k)), 0, 10, argmin);
    }

    private static Multimodal Hartmann(double[][] rates, double[][] centres, double[] argmin)
    {
        double Well(double[] x, int k) =>
            HartmannDepths[k] * Exp(-Sum(x, (t, i) => rates[k][i - 1] * Square(t - centres[k][i - 1] / 1e4)));
        return new Multimodal("Hartmann", x => -Enumerable.Range(0, 4).Sum(k => Well(x, k)), 0, 1, argmin);
    }

    private static Multimodal StyblinskiTang(int n) =>
        new("Styblinski-Tang", x => Sum(x, (t, _) => Square(t * t) - 16 * t * t + 5 * t) / 2, -5, 5, All(n, -2.903534));

    private static Multimodal Salomon(int n) =>
        new("Salomon", x => 1 - Cos(Tau * Norm(x)) + Norm(x) / 10, -100, 100, new double[n]);

    // Two funnels, of which the wider is the higher: Lunacek, Whitley and Sutton, PPSN 2008.
    private static Multimodal Lunacek(int n)
    {
        double steepness = 1 - 1 / (2 * Sqrt(n + 20) - 8.2);
        double other = -Sqrt((2.5 * 2.5 - 1) / steepness);
        double Funnels(double[] x) =>
            Min(Sum(x, (t, _) => Square(t - 2.5)), n + steepness * Sum(x, (t, _) => Square(t - other)));
        double Ripples(double[] x) => Sum(x, (t, _) => 10 - 10 * Cos(Tau * (t - 2.5)));
        return new Multimodal("Lunacek", x => Funnels(x) + Ripples(x), -5.12, 5.12, All(n, 2.5));
    }

    private static Multimodal DixonPrice(int n) => new(
        "Dixon-Price",
        x => Sum(x, (t, i) => i == 1 ? Square(t - 1) : i * Square(2 * t * t - x[i - 2])),
        -10,
        10,
        [.. Enumerable.Range(1, n).Select(i => Pow(2, Pow(2, 1 - i) - 1))]);

    private static Multimodal Pinter(int n)
    {
        double Term(double before, double t, double after, int i) => i * (t * t
            + 20 * Square(Sin(before * Sin(t) + Sin(after)))
            + Log10(1 + i * Square(before * before - 2 * t + 3 * after - Cos(t) + 1)));
        double Value(double[] x) => Sum(x, (t, i) => Term(x[(i + n - 2) % n], t, x[i % n], i));
        return new Multimodal("Pintér", Value, -10, 10, new double[n]);
    }

    // Schaffer's seventh function, whose ripples grow finer without end towards the minimum.
    private static Multimodal Schaffer(int n)
    {
        static double Term(double r) => Sqrt(r) * (1 + Square(Sin(50 * Pow(r, 0.2))));
        double Value(double[] x) => Square(Sum(x[1..], (t, i) => Term(double.Hypot(x[i - 1], t))) / (n - 1));
        return new Multimodal("Schaffer", Value, -5, 5, new double[n]);
    }

    // A long ellipsoid cut into level steps, on which every gradient is zero.
    private static Multimodal Terraces(int n)
    {
        double Term(double t, int i) => Pow(100, (i - 1.0) / (n - 1)) * Square(Round(5 * t));
        return new Multimodal("terraces", x => Sum(x, Term), -5, 5, new double[n]);
    }

    private static double ShubertFactor(double t) => Enumerable.Range(1, 5).Sum(j => j * Cos((j + 1) * t + j));

    /// <summary>The sum of a term for each variable and its number, counted from 1.</summary>
    private static double Sum(double[] x, Func<double, int, double> term)
    {
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            sum += term(x[i], i + 1);
        }

        return sum;
    }

    private static double Square(double t) => t * t;

    private static double Norm(double[] x) => Sqrt(Sum(x, (t, _) => t * t));

    private static double[] All(int n, double value) => [.. Enumerable.Repeat(value, n)];
}
