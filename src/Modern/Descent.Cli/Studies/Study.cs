using System.Security.Cryptography;
using System.Text;
using Descent.Cli.Charts;
using Descent.Cli.Options;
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
internal sealed record PlannedRun(int Number, Contest Contest, Contender Contender, IReadOnlyDictionary<string, string> Swept, Request Request, Target Target, bool IsTraced);

internal sealed record Study(string Title, string Folder, Measure RankBy, IReadOnlyList<PlannedRun> Runs)
{
    /// <summary>The options that the first format's fingerprint holds, in its order.</summary>
    private static readonly Flag[] FirstFormat =
    [
        ObjectiveFlags.Problem, ObjectiveFlags.Formula, ObjectiveFlags.Size, MethodFlags.Method,
        VariableFlags.Start, VariableFlags.Lower, VariableFlags.Upper,
        LimitFlags.Tolerance, LimitFlags.MaxIterations, LimitFlags.MaxEvaluations, LimitFlags.TimeLimit,
        MethodFlags.Seed, ObjectiveFlags.Noise, ObjectiveFlags.Maximize,
    ];

    /// <summary>The same for two studies exactly when they make the same runs.</summary>
    public string Fingerprint()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (PlannedRun run in Runs)
        {
            Request request = run.Request;
            string?[] parts =
            [
                run.Contender.Name,
                .. FirstFormat.Select(flag => FingerprintPart(run, flag)),
                .. request.All(MethodFlags.Set).Order(StringComparer.Ordinal),

                // Later options count only where they are given, so that older folders still resume.
                .. RunFlags.All.Except([.. FirstFormat, MethodFlags.Set, ObjectiveFlags.FormulaFile])
                    .Where(request.Has)
                    .Select(flag => $"{flag} {request[flag]}"),
            ];
            hash.AppendData(Encoding.UTF8.GetBytes(string.Join('\0', parts) + '\n'));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    private static string? FingerprintPart(PlannedRun run, Flag flag)
    {
        if (flag == ObjectiveFlags.Formula)
        {
            return run.Target.FormulaText;
        }

        return flag.Kind == FlagKind.Switch && run.Request.Has(flag) ? flag.Name : run.Request[flag];
    }
}
