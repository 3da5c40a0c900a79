using GoldenMaster.Running;

namespace GoldenMaster.Recordings;

/// <summary>The <c>record</c> command: decides which runs are fit to become recordings.</summary>
/// <param name="program">What is recorded.</param>
/// <param name="report">Takes a line for each case, the program's standard error and a summary.</param>
/// <param name="force">Whether a worse ending may replace a recording.</param>
internal sealed class Recorder(Subject program, Report report, bool force = false)
{
    /// <returns>Whether every case was recorded.</returns>
    public bool Record(IReadOnlyList<Case> cases)
    {
        int recorded = cases.Count(Record);
        report.Line($"{recorded} of {cases.Count} cases recorded");
        return recorded == cases.Count;
    }

    /// <summary>Null when there is no recording that could be checked, and so none to protect.</summary>
    private static Recording? EarlierRecording(Case @case)
    {
        try
        {
            return Recording.Load(@case);
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    private bool Record(Case @case)
    {
        using var run = new Run(program, @case);
        Outcome outcome = run.Outcome;
        string? objection = Objection(@case, run);
        if (objection is null)
        {
            RecordingWriter.Write(@case, run);
            string remark = outcome.Ending == Ending.Stopped
                ? $" at --timeout or --max-megabytes; its first {RecordingWriter.LinesOfAStoppedRun} lines are kept"
                : "";
            report.Line($"recorded {@case.Name}: {outcome.Description}{remark}");
        }
        else
        {
            report.Problem($"NOT RECORDED {@case.Name}: {objection}");
        }

        report.StandardError(outcome.StandardError);
        report.Hint(ExitCodes.Hint(run));
        return objection is null;
    }

    private string? Objection(Case @case, Run run)
    {
        Outcome outcome = run.Outcome;
        if (Recording.IsEmpty(run.Outputs.SelectMany(output => RecordingWriter.KeptLines(output, outcome.Ending))))
        {
            return $"the program wrote nothing, and its ending was {outcome.Description}.";
        }

        if (force || outcome.Ending == Ending.Finished || EarlierRecording(@case) is not { } earlier)
        {
            return null;
        }

        // One failure is no better than another, so a run that does not finish must end as the recorded one did.
        bool hasAnotherCode = earlier.ExitCode is not null && earlier.ExitCode != outcome.ExitCode;
        if (outcome.Ending == earlier.Ending && !hasAnotherCode)
        {
            return null;
        }

        string recorded = new Outcome(earlier.Ending, earlier.ExitCode).Description;
        return $"the ending was {outcome.Description}, and the recording's is {recorded}. --force replaces it.";
    }
}
