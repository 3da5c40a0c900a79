using System.Diagnostics;
using GoldenMaster.Recordings;
using GoldenMaster.Running;

namespace GoldenMaster.Checking;

/// <summary>The <c>check</c> command: runs a program on each case and judges it by the recording.</summary>
/// <param name="Program">What is checked.</param>
internal sealed record Checker(Subject Program)
{
    /// <summary>Covers the last bits of another platform's sine and cosine in a short run.</summary>
    private const double ForeignPlatformTolerance = 1e-4;

    public double Tolerance { get; init; }

    /// <summary>Takes the output of the cases that differ.</summary>
    public KeptOutput? Kept { get; init; }

    /// <summary>The same program, asked for the old runtime, to see whether that explains a difference.</summary>
    public Subject? UnderTheOldRuntime { get; init; }

    public List<Verdict> Check(IReadOnlyList<Case> cases, Report report)
    {
        var verdicts = new List<Verdict>();
        Checker checker = this;
        foreach (Case @case in cases)
        {
            Verdict verdict = checker.Check(@case);
            verdicts.Add(verdict);
            Describe(verdict, report);
            if (verdict.Hint == OldRuntime.ConfirmedHint)
            {
                // The advice is given, so no more second runs are needed.
                checker = this with { UnderTheOldRuntime = null };
            }
        }

        report.Line(Summary(verdicts));
        return verdicts;
    }

    public Verdict Check(Case @case)
    {
        var clock = Stopwatch.StartNew();
        try
        {
            return Judge(@case) with { Duration = clock.Elapsed };
        }
        catch (InvalidDataException error)
        {
            return new Verdict(@case, Finding.Error, error.Message) { Duration = clock.Elapsed };
        }
    }

    private static void Describe(Verdict verdict, Report report)
    {
        string name = verdict.Case.Name;
        switch (verdict.Finding)
        {
            case Finding.Match:
                foreach (string gap in verdict.Gaps)
                {
                    report.Line($"PARTLY COMPARED {name}: {gap}");
                }

                break;
            case Finding.Different:
                report.Line($"DIFFERENT {name}: {verdict.Reason}");
                report.StandardError(verdict.StandardError);
                report.Hint(verdict.Hint);
                if (verdict.KeptIn is not null)
                {
                    report.Line($"  actual output: {verdict.KeptIn}");
                }

                break;
            case Finding.Skipped:
                report.Line($"SKIPPED {name}: {verdict.Reason}");
                break;
            case Finding.Error:
                report.Problem($"ERROR {name}: {verdict.Reason}");
                break;
        }
    }

    private static string Summary(List<Verdict> verdicts)
    {
        int Count(Finding finding) => verdicts.Count(verdict => verdict.Finding == finding);
        (int Count, string Kind)[] remarks =
        [
            (verdicts.Count(verdict => verdict.Gaps.Count > 0), "of them only as far as they could be compared"),
            (Count(Finding.Skipped), "skipped"),
            (Count(Finding.Error), "could not be checked"),
        ];
        var shown = remarks.Where(remark => remark.Count > 0).Select(remark => $", {remark.Count} {remark.Kind}");
        return $"{Count(Finding.Match)} of {verdicts.Count} cases match{string.Concat(shown)}";
    }

    private Verdict Judge(Case @case)
    {
        var recording = Recording.Load(@case);
        bool isForeign = recording.Platform != Recording.ThisPlatform;
        bool isLoosened = isForeign && recording.Trigonometric && Tolerance < ForeignPlatformTolerance;
        var comparer = new LineComparer(isLoosened ? ForeignPlatformTolerance : Tolerance);

        using var run = new Run(Program, @case);
        var comparison = new Comparison(@case, recording, run, comparer);
        Kept?.Forget(@case);
        if (comparison.FirstDifference() is not { } difference)
        {
            List<string> gaps = [.. comparison.Gaps];
            if (isLoosened && comparer.UsedTolerance)
            {
                gaps.Add($"values agree only to 1e-4, which is allowed for the sines of {recording.Platform}");
            }

            return new Verdict(@case, Finding.Match) { Gaps = gaps };
        }

        if (isForeign && @case.IsPlatformBound && difference.IsInAValue)
        {
            return new Verdict(@case, Finding.Skipped, $"it depends on the maths library of {recording.Platform}");
        }

        return new Verdict(@case, Finding.Different, difference.Text)
        {
            Hint = Hint(@case, recording, run, difference),
            StandardError = run.Outcome.StandardError,
            KeptIn = Kept?.Keep(@case, run),
        };
    }

    private string? Hint(Case @case, Recording recording, Run run, Difference difference)
    {
        if (run.Outcome.Ending == Ending.Stopped && recording.Ending != Ending.Stopped)
        {
            return "If the program is only slow or writes much, raise --timeout or --max-megabytes.";
        }

        return difference.IsInAValue ? OldRuntime.Hint(difference) ?? TryOldRuntime(@case) : ExitCodes.Hint(run);
    }

    /// <summary>The old <c>pow</c> and rounding of ties leave no mark of their own, so they are tried.</summary>
    private string? TryOldRuntime(Case @case)
    {
        if (UnderTheOldRuntime is null)
        {
            return null;
        }

        Verdict second = new Checker(UnderTheOldRuntime) { Tolerance = Tolerance }.Check(@case);
        return second.Finding == Finding.Match ? OldRuntime.ConfirmedHint : null;
    }
}
