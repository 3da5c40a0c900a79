using System.Globalization;
using Descent.Cli.Legacy;
using LegacyPort.Input;

namespace Descent.Cli.Tests.Legacy;

internal static class OldInputs
{
    /// <summary>The seven functions as a user might type them, by their letters.</summary>
    public static Dictionary<char, string> Formulas { get; } = new()
    {
        ['r'] = "sum(i=1..n-1, (1-x[i])^2 + 100*(x[i+1]-x[i]^2)^2)",
        ['b'] = "((3-2*x[1])*x[1] - 2*x[2] + 1)^2 + ((3-2*x[n])*x[n] - x[n-1] + 1)^2"
            + " + sum(i=2..n-1, (3*x[i] - 2*x[i]^2 - x[i-1] - 2*x[i+1] + 1)^2)",
        ['v'] = "sum(i=1..n, (x[i]-1)^2) + sum(i=1..n, i*(x[i]-1))^2 + sum(i=1..n, i*(x[i]-1))^4",
        ['n'] = "sum(i=1..n, (n + i - sum(j=1..n, 5*(1+mod(i,5)+mod(j,5))*sin(x[j]) + (i+j)/10*cos(x[j])))^2)",
        ['z'] = "sum(i=1..n, x[i]^2) + sum(i=1..n, i*x[i]/2)^2 + sum(i=1..n, i*x[i]/2)^4",
        ['t'] = "sum(i=1..n, (n - sum(j=1..n, cos(x[j])) + i*(1-cos(x[i])) - sin(x[i]))^2)",
        ['d'] = "(x[1]-1)^2 + sum(i=2..n, i*(2*x[i]^2 - x[i-1])^2)",
    };

    public static OldProblem Problem(string values) => new(DedomenaReader.Parse(values).Values);

    /// <summary>Every function, method and line search at n = 10, with and without scaling and restarts.</summary>
    public static IEnumerable<string> FourHundredAndTwenty() =>
        from function in "rbvnztd"
        from method in "sdbfp"
        from search in "qcg"
        from scaling in "yn"
        from restart in "05"
        let ratio = search == 'g' ? "0.618 " : ""
        select $"{function} {method} 10 0.0001 {scaling} {search} {restart} 100 0.1 2 {ratio}0.01";

    /// <summary>The lines of the J file that neuron writes, which the golden cases hold to the C's.</summary>
    public static string[] JFileLines(OldProblem problem)
    {
        List<string> lines = [];
        problem.SolveWithPort(step => lines.Add(
            JFile.AsPrinted(step.Criterion, problem.Runtime).ToString("F6", CultureInfo.InvariantCulture)));
        return [.. lines];
    }
}
