using System.Diagnostics;

namespace Descent.Cli.Programs;

/// <summary>
/// The user's program as the objective of one run. A failure is a NaN, except at the first point, where it more
/// likely means a wrong command and is bad input. Disposing of it leaves no process running.
/// </summary>
internal sealed class ProgramObjective : IValueObjective, IConcurrentValues, IDisposable
{
    /// <summary>A signal sent to all our processes at once may end the program before it has reached us.</summary>
    private static readonly TimeSpan SignalLag = TimeSpan.FromSeconds(0.2);

    private readonly ExternalProgram program;
    private readonly Journal? journal;
    private readonly IProgramRunner runner;
    private readonly CancellationTokenSource ending;
    private readonly Dictionary<string, int> timesAsked = [];
    private readonly List<Task> underWay = [];
    private Task<double>? first;

    public ProgramObjective(ExternalProgram program, int size, CancellationToken cancellation)
    {
        this.program = program;
        journal = program.JournalPath is { } path ? new Journal(path, program.Text, size) : null;
        runner = program.StaysAlive ? new StayAliveRunner(program) : new OneShotRunner(program);
        ending = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Tally = new ProgramTally(hasJournal: journal is not null);
    }

    public ProgramTally Tally { get; }

    public double Value(ReadOnlySpan<double> x) => BeginValue(x.ToArray(), default).GetAwaiter().GetResult();

    public Task<double> BeginValue(double[] x, CancellationToken cancellation)
    {
        string[] point = [.. x.Select(Numbers.Exact)];
        JournalKey key = journal is null ? default : NextKey(point);
        Task<double> value;
        if (journal?.Find(key) is { } recorded && StillHolds(recorded))
        {
            Tally.Count(recorded, wasReplayed: true);
            value = Task.FromResult(recorded.Value);
        }
        else
        {
            value = EvaluateAsync(point, key, first, cancellation);
            underWay.RemoveAll(task => task.IsCompleted);
            underWay.Add(value);
        }

        first ??= value;
        return value;
    }

    public void Dispose()
    {
        ending.Cancel();
        Task.WhenAll(underWay).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        runner.Dispose();
        journal?.Dispose();
        ending.Dispose();
    }

    private JournalKey NextKey(string[] point)
    {
        string text = string.Join(',', point);
        int repeat = timesAsked.GetValueOrDefault(text);
        timesAsked[text] = repeat + 1;
        return new JournalKey(text, repeat);
    }

    // A failure is tried again where its error must be shown, and a time-out when more time is now allowed.
    private bool StillHolds(Answer recorded) => recorded.Status switch
    {
        AnswerStatus.Ok => true,
        _ when first is null => false,
        AnswerStatus.TimedOut => program.Timeout?.TotalSeconds <= recorded.Seconds,
        _ => true,
    };

    private async Task<double> EvaluateAsync(
        string[] point, JournalKey key, Task<double>? firstValue, CancellationToken cancellation)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(ending.Token, cancellation);
        either.Token.ThrowIfCancellationRequested();
        long began = Stopwatch.GetTimestamp();
        Answer answer = await runner.AskAsync(point, either.Token);
        if (answer.Status != AnswerStatus.TimedOut)
        {
            answer = answer with { Seconds = Math.Round(Stopwatch.GetElapsedTime(began).TotalSeconds, 6) };
        }

        if (answer.Status != AnswerStatus.Ok)
        {
            // A failure that an interrupt or a wrong command has caused says nothing of the point, and is not kept.
            await Task.Delay(answer.WasInterrupted ? SignalLag : TimeSpan.Zero, either.Token);
            await (firstValue ?? throw FailureAtTheStart(point, answer));
        }

        journal?.Append(key, answer);
        Tally.Count(answer, wasReplayed: false);
        return answer.Value;
    }

    private BadInputException FailureAtTheStart(string[] point, Answer answer)
    {
        const int MostShown = 10;
        string where = string.Join(' ', point.Take(MostShown)) + (point.Length > MostShown ? " ..." : "");
        string errors = answer.Errors is "" ? "" : $" It said:{Environment.NewLine}{answer.Errors}";
        return new BadInputException(
            $"--command: at the first point ({where}), \"{program.Text}\" {answer.Reason}.{errors}");
    }
}
