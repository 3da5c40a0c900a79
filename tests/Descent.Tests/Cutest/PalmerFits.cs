using static System.FormattableString;

namespace Descent.Tests.Cutest;

/// <summary>
/// CUTEst's PALMER problems: ill-conditioned fits of a molecule's energy against an angle, with the data of M. Palmer,
/// Edinburgh. Both sets are even in the angle, so one half is listed.
/// </summary>
internal static class PalmerFits
{
    private static readonly (double X, double Y)[] First = Mirrored(
        [
            0, 0.174533, 0.349066, 0.523599, 0.698132, 0.872665, 1.047198, 1.134464, 1.218612, 1.308997, 1.396263,
            1.483530, 1.570796, 1.658063, 1.745329, 1.788963, 1.8325957, 1.8762289,
        ],
        [
            88.3995, 83.4221, 70.1630, 52.3664, 33.6988, 16.9321, 4.6841, 1.188045, 0, 1.538330, 6.2614,
            14.6126, 27.038816, 43.96947, 65.77963, 78.596218, 92.733676, 108.18086,
        ]);

    // One point of the second set differs from its mirror image.
    private static readonly (double X, double Y)[] Second =
    [
        .. Mirrored(
            [0, 0.174533, 0.349066, 0.523599, 0.872665, 0.937187, 1.047198, 1.221730, 1.396263, 1.570796, 1.745329],
            [19.4529, 17.7149, 13.4291, 8.1080, 0.2730, 0, 0.8596, 6.4762, 18.8548, 40.149455, 72.676767]),
        (-0.698132, 3.2043),
        (0.698132, 3.2053),
    ];

    public static IReadOnlyList<CutestProblem> All { get; } =
    [
        Fit("PALMER1C", First, Even(8), 8, 9.7605048e-2),
        Fit("PALMER1D", First, Even(7), 7, null),
        Fit("PALMER1E", First, Even(6) + " + x[8]*exp(-x[7]*T)", 8, null),
        Fit("PALMER2C", Second, Even(8), 8, null),
        Fit("PALMER2A", Second, Even(4) + " + x[5]/(x[6] + T)", 6, null),
        Fit("PALMER2E", Second, Even(6) + " + x[8]*exp(-x[7]*T)", 8, 2.0650351e-4),
    ];

    /// <summary>A polynomial in T, the square of the angle.</summary>
    private static string Even(int terms) =>
        string.Join(" + ", Enumerable.Range(0, terms).Select(k => Invariant($"x[{k + 1}]*T^{k}")));

    private static CutestProblem Fit(string name, (double X, double Y)[] data, string model, int size, double? minimum)
    {
        IEnumerable<string> squares =
            from point in data
            let fitted = model.Replace("T", Invariant($"{point.X * point.X}"), StringComparison.Ordinal)
            select Invariant($"({fitted} - {point.Y})^2");
        return new CutestProblem(name, string.Join(" + ", squares), [.. Enumerable.Repeat(1.0, size)], minimum);
    }

    private static (double X, double Y)[] Mirrored(double[] angles, double[] energies) =>
        [.. angles.Zip(energies), .. angles.Zip(energies).Skip(1).Select(point => (-point.First, point.Second))];
}
