using Descent.Cli.Output;
using static System.FormattableString;

namespace Descent.Cli.Programs;

/// <summary>What became of a run's evaluations of a program.</summary>
internal sealed class ProgramTally(bool hasJournal) : IResultSection
{
    private readonly Lock counting = new();
    private long failures;
    private long timeouts;
    private long replayed;
    private string? lastReason;

    public void Count(Answer answer, bool wasReplayed)
    {
        lock (counting)
        {
            failures += answer.Status == AnswerStatus.Ok ? 0 : 1;
            timeouts += answer.Status == AnswerStatus.TimedOut ? 1 : 0;
            replayed += wasReplayed ? 1 : 0;
            if (answer.Reason is not "")
            {
                lastReason = answer.Reason;
            }
        }
    }

    public IEnumerable<string> Summary()
    {
        string late = timeouts > 0 ? Invariant($", of which {timeouts} timed out") : "";
        string example = lastReason is null ? "" : $" (the last {lastReason})";
        yield return SummaryText.Line("failed", $"{failures}{late}{example}");
        if (hasJournal)
        {
            yield return SummaryText.Line("from journal", $"{replayed}");
        }
    }

    public void AddTo(JsonObject json)
    {
        json.Add("failedEvaluations", failures);
        json.Add("timedOutEvaluations", timeouts);
        json.Add("replayedEvaluations", replayed);
    }
}
