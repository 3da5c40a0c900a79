using System.Security.Cryptography;
using System.Text;
using Descent.Cli.Charts;
using Descent.Cli.Solving;

namespace Descent.Cli.Studies;

internal enum Measure
{
    Seconds,
    Evaluations,
    F,
}

/// <summary>A method, or a named variant of one, that is ranked as one.</summary>
internal sealed record Contender(string Name, Pen Pen);

/// <summary>One function at one size under one set of conditions, on which the contenders are ranked.</summary>
/// <param name="Function">The function's name, with its start where a study has several.</param>
/// <param name="Size">The number of variables.</param>
/// <param name="Conditions">The swept tolerance, noise or limits, as name=value.</param>
internal sealed record Contest(string Function, int Size, string Conditions)
{
    public string Label => FormattableString.Invariant($"{Function}, n = {Size}{(Conditions is "" ? "" : ", " + Conditions)}");
}

/// <param name="Number">Its place in the study, from 1.</param>
/// <param name="Contest">What it solves.</param>
/// <param name="Contender">Who solves it.</param>
/// <param name="Swept">The value of each swept key that applies to it.</param>
/// <param name="Request">The solve.</param>
/// <param name="Target">The request's function, read once for all the runs of a contest.</param>
/// <param name="IsTraced">Whether it stands for its contender in the convergence charts.</param>
internal sealed record PlannedRun(int Number, Contest Contest, Contender Contender, IReadOnlyDictionary<string, string> Swept, SolveRequest Request, Target Target, bool IsTraced);

internal sealed record Study(string Title, string Folder, Measure RankBy, IReadOnlyList<PlannedRun> Runs)
{
    /// <summary>The same for two studies exactly when they make the same runs.</summary>
    public string Fingerprint()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (PlannedRun run in Runs)
        {
            // Spelt out, not serialised, so that a folder still resumes after a later release has added a key.
            SolveRequest r = run.Request;
            string?[] parts =
            [
                run.Contender.Name, r.Problem, run.Target.FormulaText, r.Size, r.Method,
                r.Start, r.Lower, r.Upper, r.Tolerance, r.MaxIterations, r.MaxEvaluations, r.TimeLimit, r.Seed, r.Noise, r.Maximize ? "maximize" : null,
                .. r.MethodSettings.Select(setting => $"{setting.Key}={setting.Value}").Order(StringComparer.Ordinal),
            ];
            hash.AppendData(Encoding.UTF8.GetBytes(string.Join('\0', parts) + '\n'));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
