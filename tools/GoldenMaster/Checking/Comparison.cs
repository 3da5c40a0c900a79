using GoldenMaster.Recordings;
using GoldenMaster.Running;

namespace GoldenMaster.Checking;

/// <summary>Compares one run with its recording, and keeps account of what could not be compared.</summary>
internal sealed class Comparison(Case @case, Recording recording, Run run, LineComparer comparer)
{
    /// <summary>The most that a C stream loses when its program is cut short: BUFSIZ in glibc.</summary>
    private const int LargestLostBuffer = 8192;

    private readonly List<string> gaps = [];
    private bool comparedAnything;

    /// <summary>What the comparison had to leave out.</summary>
    public IReadOnlyList<string> Gaps => [.. gaps.Distinct()];

    /// <returns>Null when the run matches.</returns>
    /// <exception cref="InvalidDataException">The recording is damaged.</exception>
    public Difference? FirstDifference()
    {
        // A wrong ending explains missing output better than the first missing line does.
        Difference? wrongEnding = CompareEndings();
        bool wroteNothing = Recording.IsEmpty(run.Outputs.SelectMany(output => output.Lines()));
        if (wrongEnding is not null && (run.Outcome.WasCutShort || wroteNothing))
        {
            return wrongEnding;
        }

        var consoleFirst = recording.Outputs.OrderBy(output => output.Name != Transcript.StandardOutput);
        foreach (RecordedOutput recorded in consoleFirst)
        {
            if (CompareOutput(recorded) is { } difference)
            {
                return difference.At($"{recorded.Name}, ");
            }
        }

        IEnumerable<string> recordedNames = recording.Outputs.Select(output => output.Name);
        foreach (Transcript extra in run.Outputs.ExceptBy(recordedNames, output => output.Name))
        {
            if (recording.Version > 1 || !extra.Name.Contains('/'))
            {
                return new Difference($"{extra.Name}, the file is not in the recording");
            }

            gaps.Add($"{extra.Name}: version 1 did not record files in folders");
        }

        return comparedAnything ? wrongEnding : new Difference("the program wrote nothing that could be compared");
    }

    private Difference? CompareEndings()
    {
        Outcome outcome = run.Outcome;
        bool isTheSame = outcome.Ending == recording.Ending
            || (outcome.ExitCode is not null && outcome.ExitCode == recording.ExitCode);

        // An orderly failure is a fair port of a crash or an endless run.
        bool isAllowed = outcome.Ending == Ending.Failed && recording.Ending != Ending.Finished;
        return isTheSame || isAllowed
            ? null
            : new Difference($"ending: expected {recording.Ending}, got {outcome.Description}");
    }

    private Difference? CompareOutput(RecordedOutput recorded)
    {
        if (run.Outputs.FirstOrDefault(output => output.Name == recorded.Name) is not { } actual)
        {
            return new Difference("the file is missing");
        }

        Transcript expected = recorded.In(Recording.ExpectedFolder(@case));
        if (recording.Version == 1 && recorded.Sha256 is not null)
        {
            comparedAnything = true;
            return AbridgedOutput.Compare(recorded, expected, actual, comparer, gaps);
        }

        bool mayHaveLostLines = !recording.IsWhole && run.Outcome.WasCutShort;
        using IEnumerator<string> wanted = CountedLines(recorded, expected).GetEnumerator();
        using IEnumerator<string> found = (mayHaveLostLines ? actual.WholeLines() : actual.Lines()).GetEnumerator();
        for (int number = 1; ; number++)
        {
            string? expectedLine = wanted.MoveNext() ? wanted.Current : null;
            string? actualLine = found.MoveNext() ? found.Current : null;
            if (expectedLine is null && actualLine is null)
            {
                return null;
            }

            if (expectedLine is null && !recording.IsWhole)
            {
                NoteUnrecordedRest(recorded.Name, number, actualLine!);
                return null;
            }

            if (actualLine is null && mayHaveLostLines && RestFitsABuffer(wanted))
            {
                gaps.Add($"{recorded.Name}, from line {number}: lost when the program was cut short");
                return null;
            }

            if (comparer.Compare(expectedLine, actualLine) is { } difference)
            {
                return difference.At($"line {number}: ");
            }

            comparedAnything |= !string.IsNullOrWhiteSpace(expectedLine);
        }
    }

    private void NoteUnrecordedRest(string name, int number, string line)
    {
        // Recordings of unfinished runs hold whole lines, so a blank scrap after the last one is no news.
        if (!line.EndsWith('\n') && string.IsNullOrWhiteSpace(line))
        {
            return;
        }

        gaps.Add(recording.Ending == Ending.Stopped
            ? "the recorded run was stopped, and only its beginning is kept"
            : $"{name}, from line {number}: the recording holds only the beginning");
    }

    /// <summary>A file that lost lines must not pass for the recording of a shorter run.</summary>
    private static IEnumerable<string> CountedLines(RecordedOutput recorded, Transcript expected)
    {
        int count = 0;
        foreach (string line in expected.Lines())
        {
            count++;
            if (count < recorded.Lines && !line.EndsWith('\n'))
            {
                break;
            }

            yield return line;
        }

        if (count < recorded.Lines)
        {
            throw new InvalidDataException($"{expected.Path} is damaged: it has {count} of {recorded.Lines} lines.");
        }
    }

    private static bool RestFitsABuffer(IEnumerator<string> lines)
    {
        // The current line may have been written in part, so it does not count.
        long length = 0;
        while (length <= LargestLostBuffer && lines.MoveNext())
        {
            length += lines.Current.Length;
        }

        return length <= LargestLostBuffer;
    }
}
