using Descent.Cli.Legacy;
using LegacyPort.Input;

namespace Descent.Cli.Tests.Legacy;

internal static class OldInputs
{
    public static OldProblem Problem(string values) => new(DedomenaReader.Parse(values).Values);

    /// <summary>Every function, line-search method and line search at n = 10, with and without scaling and restarts.</summary>
    public static IEnumerable<string> FourHundredAndTwenty() =>
        from function in "rbvnztd"
        from method in "sdbfp"
        from search in "qcg"
        from scaling in "yn"
        from restart in "05"
        select $"{function} {method} 10 0.0001 {scaling} {search} {restart} 100 0.1 2 {(search == 'g' ? "0.618 " : "")}0.01";
}
