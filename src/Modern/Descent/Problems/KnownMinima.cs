namespace Descent.Problems;

/// <summary>
/// The minima of the built-in problems at their default sizes, the lowest first. Those of the problems of Moré, Garbow
/// and Hillstrom are from their paper, with the one exception that is marked.
/// </summary>
internal static class KnownMinima
{
    public static double[] Of(string problem) => problem switch
    {
        "freudenstein-roth" => [0, 48.9842],
        "jennrich-sampson" => [124.362],
        "bard" => [8.21487e-3, 17.4286],
        "gaussian" => [1.12793e-8],
        "meyer" => [87.9458],
        "kowalik-osborne" => [3.07505e-4, 1.02734e-3],
        "brown-dennis" => [85822.2],
        "osborne-1" => [5.46489e-5],
        "biggs-exp6" => [0, 5.65565e-3],
        "osborne-2" => [4.01377e-2],
        "watson" => [2.28767e-3],
        "penalty-1" => [7.08765e-5],
        "penalty-2" => [2.93660e-4],

        // The paper lists 0 alone. The second value is not published there: it is the local minimum at which our
        // methods usually end from the standard start.
        "trigonometric" => [0, 2.79506e-5],
        "brown-almost-linear" => [0, 1],

        // m - n, m (m - 1) / (4m + 2) and (m² + 3m - 6) / (4m - 6), with n = 10 and m = 20.
        "linear-full-rank" => [10],
        "linear-rank-1" => [380.0 / 82],
        "linear-rank-1-zero" => [454.0 / 74],
        "chebyquad" => [3.51687e-3],
        "interval-f1" => [2.359074574651],
        "interval-f2" => [1.689411336421],
        "interval-f3" => [-1.684023603707],
        "quadratic" => [-1.15],
        _ => [0],
    };
}
