namespace Descent.Tests.Fits;

/// <summary>
/// Badly scaled fits. Those with capitalised names follow the models, scales and starts of NIST's Statistical
/// Reference Datasets for nonlinear regression; all the data are generated. T stands for the abscissa, and U for a
/// second one.
/// </summary>
internal static class KnownFits
{
    private const string Cubics = "(b1 + b2*T + b3*T^2 + b4*T^3)/(1 + b5*T + b6*T^2 + b7*T^3)";
    private const string Peaks = "b1*exp(-b2*T) + b3*exp(-(T-b4)^2/b5^2) + b6*exp(-(T-b7)^2/b8^2)";
    private const string Decays = "b1*exp(-b2*T) + b3*exp(-b4*T) + b5*exp(-b6*T)";
    private const string Cycles = "b1 + b2*cos(2*pi*T/12) + b3*sin(2*pi*T/12)"
        + " + b5*cos(2*pi*T/b4) + b6*sin(2*pi*T/b4) + b8*cos(2*pi*T/b7) + b9*sin(2*pi*T/b7)";

    public static IReadOnlyList<Fit> All { get; } =
    [
        new(
            "Misra1a", "b1*(1 - exp(-b2*T))", Grid(78, 760, 14), Noise: 0.1,
            Answer: [238.9, 5.502e-4],
            Starts: [[500, 1e-4], [250, 5e-4]]),
        new(
            "Misra1b", "b1*(1 - (1 + b2*T/2)^-2)", Grid(78, 760, 14), Noise: 0.08,
            Answer: [338, 3.904e-4],
            Starts: [[500, 1e-4], [300, 2e-4]]),
        new(
            "Misra1c", "b1*(1 - (1 + 2*b2*T)^-0.5)", Grid(78, 760, 14), Noise: 0.06,
            Answer: [636.4, 2.081e-4],
            Starts: [[500, 1e-4], [600, 2e-4]]),
        new(
            "Misra1d", "b1*b2*T/(1 + b2*T)", Grid(78, 760, 14), Noise: 0.07,
            Answer: [437.4, 3.023e-4],
            Starts: [[500, 1e-4], [450, 3e-4]]),
        new(
            "Chwirut", "exp(-b1*T)/(b2 + b3*T)", Grid(0.5, 6, 54), Noise: 3.2,
            Answer: [0.1666, 5.165e-3, 1.215e-2],
            Starts: [[0.1, 0.01, 0.02], [0.15, 0.008, 0.01]]),
        new(
            "Lanczos1", Decays, Grid(0, 1.15, 24), Noise: 1e-13,
            Answer: [0.0951, 1, 0.8607, 3, 1.5576, 5],
            Starts: [[1.2, 0.3, 5.6, 5.5, 6.5, 7.6], [0.5, 0.7, 3.6, 4.2, 4, 6.3]]),
        new(
            "Lanczos3", Decays, Grid(0, 1.15, 24), Noise: 3e-5,
            Answer: [0.0868, 0.955, 0.844, 2.952, 1.583, 4.986],
            Starts: [[1.2, 0.3, 5.6, 5.5, 6.5, 7.6], [0.5, 0.7, 3.6, 4.2, 4, 6.3]]),
        new(
            "Gauss1", Peaks, Grid(1, 250, 84), Noise: 2.3,
            Answer: [98.78, 0.0105, 100.5, 67.48, 23.13, 71.99, 179, 18.39],
            Starts: [[97, 0.009, 100, 65, 20, 70, 178, 16.5], [94, 0.0105, 99, 63, 25, 71, 180, 20]]),
        new(
            "Gauss3", Peaks, Grid(1, 250, 84), Noise: 2.3,
            Answer: [98.94, 0.01095, 100.7, 111.6, 23.3, 73.71, 147.8, 19.67],
            Starts: [[94.9, 0.009, 90.1, 113, 20, 73.8, 140, 20], [96, 0.0096, 80, 110, 25, 74, 139, 25]]),
        new(
            "DanWood", "b1*T^b2", Grid(1.309, 1.68, 6), Noise: 0.03,
            Answer: [0.7689, 3.86],
            Starts: [[1, 5], [0.7, 4]]),
        new(
            "Kirby2", "(b1 + b2*T + b3*T^2)/(1 + b4*T + b5*T^2)", Grid(9.65, 371, 75), Noise: 0.16,
            Answer: [1.675, -0.1393, 2.596e-3, -1.724e-3, 2.166e-5],
            Starts: [[2, -0.1, 0.003, -0.001, 1e-5], [1.5, -0.15, 0.0025, -0.0015, 2e-5]]),
        new(
            "Hahn1", Cubics, Grid(14, 850, 118), Noise: 0.08,
            Answer: [1.078, -0.1227, 4.086e-3, -1.426e-6, -5.761e-3, 2.405e-4, -1.231e-7],
            Starts: [[10, -1, 0.05, -1e-5, -0.05, 0.001, -1e-6], [1, -0.1, 0.005, -1e-6, -0.005, 1e-4, -1e-7]]),
        new(
            "Nelson", "b1 - b2*T*exp(-b3*U)", Grid(1, 64, 64), Noise: 0.17,
            Answer: [2.591, 5.618e-9, -0.0577],
            Starts: [[2, 1e-4, -0.01], [2.5, 5e-9, -0.05]]),
        new(
            "MGH17", "b1 + b2*exp(-T*b4) + b3*exp(-T*b5)", Grid(0, 320, 33), Noise: 1.4e-3,
            Answer: [0.3754, 1.936, -1.465, 0.01287, 0.02212],
            Starts: [[50, 150, -100, 1, 2], [0.5, 1.5, -1, 0.01, 0.02]]),
        new(
            "MGH09", "b1*(T^2 + T*b2)/(T^2 + T*b3 + b4)",
            [4, 2, 1, 0.5, 0.25, 0.167, 0.125, 0.1, 0.0833, 0.0714, 0.0625], Noise: 6e-3,
            Answer: [0.1928, 0.1913, 0.1231, 0.1361],
            Starts: [[25, 39, 41.5, 39], [0.25, 0.39, 0.415, 0.39]]),
        new(
            "MGH10", "b1*exp(b2/(T + b3))", Grid(50, 125, 16), Noise: 2.6,
            Answer: [5.61e-3, 6181, 345.2],
            Starts: [[2, 400_000, 25_000], [0.02, 4000, 250]]),
        new(
            "Roszman1", "b1 - b2*T - atan(b3/(T - b4))/pi", Grid(-4869, -464, 25), Noise: 5e-3,
            Answer: [0.202, -6.195e-6, 1204, -181.3],
            Starts: [[0.1, -1e-5, 1000, -100], [0.2, -5e-6, 1200, -150]]),
        new(
            "ENSO", Cycles, Grid(1, 168, 168), Noise: 2.2,
            Answer: [10.51, 3.076, 0.5328, 44.31, -1.623, 0.5255, 26.89, 0.2123, 1.497],
            Starts: [[11, 3, 0.5, 40, -0.7, -1.3, 25, -0.3, 1.4], [10, 3, 0.5, 44, -1.5, 0.5, 26, -0.1, 1.5]]),
        new(
            "Thurber", Cubics, Grid(-3.067, 2.2, 37), Noise: 13,
            Answer: [1288, 1491, 583.2, 75.42, 0.9663, 0.398, 0.04973],
            Starts: [[1000, 1000, 400, 40, 0.7, 0.3, 0.03], [1300, 1500, 500, 75, 1, 0.4, 0.05]]),
        new(
            "BoxBOD", "b1*(1 - exp(-b2*T))", [1, 2, 3, 5, 7, 10], Noise: 17,
            Answer: [213.8, 0.5472],
            Starts: [[1, 1], [100, 0.75]]),
        new(
            "Rat42", "b1/(1 + exp(b2 - b3*T))", Grid(9, 79, 9), Noise: 1.2,
            Answer: [72.46, 2.618, 0.06736],
            Starts: [[100, 1, 0.1], [75, 2.5, 0.07]]),
        new(
            "Rat43", "b1/(1 + exp(b2 - b3*T))^(1/b4)", Grid(1, 15, 15), Noise: 28,
            Answer: [699.6, 5.277, 0.7596, 1.279],
            Starts: [[100, 10, 1, 1], [700, 5, 0.75, 1.3]]),
        new(
            "Eckerle4", "b1/b2*exp(-0.5*((T - b3)/b2)^2)",
            [.. Grid(400, 435, 8), .. Grid(436.5, 463.5, 19), .. Grid(465, 500, 8)], Noise: 1e-5,
            Answer: [1.554, 4.089, 451.5],
            Starts: [[1, 10, 500], [1.5, 5, 450]]),
        new(
            "noisy peak", "b1/b2*exp(-0.5*((T - b3)/b2)^2)",
            [.. Grid(400, 435, 8), .. Grid(436.5, 463.5, 19), .. Grid(465, 500, 8)], Noise: 7e-3,
            Answer: [1.554, 4.089, 451.5],
            Starts: [[1, 10, 470], [1, 10, 500]]),
        new(
            "Bennett5", "b1*(b2 + T)^(-1/b3)", Grid(7.45, 12.3, 77), Noise: 2e-3,
            Answer: [-2524, 46.74, 0.9322],
            Starts: [[-2000, 50, 0.8], [-1500, 45, 0.85]]),
        new(
            "tiny decay", "b1*exp(-b2*T) + b3", Grid(0, 2e4, 30), Noise: 1e-11,
            Answer: [3e-9, 2e-4, 1e-9],
            Starts: [[1e-8, 1e-3, 1e-10], [1, 1e-4, 0]]),
        new(
            "fast decay", "b1*exp(-T/b2) + b3", Grid(0, 2e-8, 30), Noise: 100,
            Answer: [1e5, 4e-9, 2000],
            Starts: [[1e4, 1e-9, 0], [1, 1e-7, 1]]),
        new(
            "growth", "b1*exp(b2*T)", Grid(0, 100, 21), Noise: 0.5,
            Answer: [2.5, 0.06],
            Starts: [[1, 1], [1, 0], [0, 0]]),
        new(
            "census", "b1/(1 + exp(-b2*(T - b3)))", Grid(1790, 2000, 22), Noise: 1000,
            Answer: [1e5, 0.03, 1920],
            Starts: [[5e4, 0.1, 1850], [1, 0.01, 2000]]),
        new(
            "saturation", "b1*T/(b2 + T)", Grid(1e-7, 1e-5, 20), Noise: 300,
            Answer: [8e4, 2e-6],
            Starts: [[1, 1], [1e3, 1e-4]]),
        new(
            "reaction rate", "b1*exp(-b2/T)", Grid(300, 400, 15), Noise: 1e-4,
            Answer: [1e5, 6000],
            Starts: [[1, 1000], [1e7, 5000]]),
        new(
            "dose", "b1 + (b2 - b1)/(1 + (T/b3)^b4)",
            [.. Grid(-10, -5, 16).Select(power => Math.Pow(10, power))], Noise: 100,
            Answer: [500, 2e4, 3e-8, 1.3],
            Starts: [[0, 1e4, 1e-6, 1], [100, 1e5, 1e-9, 0.5]]),
        new(
            "two peaks", "b1*exp(-((T - b2)/b3)^2) + b4*exp(-((T - b5)/b6)^2)", Grid(0, 100, 60), Noise: 20,
            Answer: [5000, 35, 6, 1500, 62, 11],
            Starts: [[1000, 28, 10, 1000, 70, 10], [1, 30, 3, 1, 70, 3]]),
        new(
            "quadratics", "(b1 + b2*T)/(1 + b3*T + b4*T^2)", Grid(0, 5e4, 30), Noise: 1e-2,
            Answer: [3, 2e-3, 1e-4, 5e-9],
            Starts: [[1, 0, 0, 0], [1, 1e-2, 1e-3, 1e-7]]),
    ];

    private static double[] Grid(double first, double last, int count) =>
        [.. Enumerable.Range(0, count).Select(k => first + (last - first) * k / (count - 1))];
}
