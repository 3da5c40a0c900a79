using System.Collections.Concurrent;

namespace Descent.Cli.Programs;

/// <summary>
/// Keeps a copy of the program alive for each job, and starts another when one can no longer be trusted.
/// </summary>
internal sealed class StayAliveRunner(ExternalProgram program) : IProgramRunner
{
    private readonly ConcurrentStack<Dialogue> idle = new();

    public async Task<Answer> AskAsync(string[] point, CancellationToken cancellation)
    {
        Dialogue dialogue = TakeIdle() ?? new Dialogue(program);
        bool keep = false;
        try
        {
            Answer answer = await dialogue.AskAsync(point, cancellation);
            keep = dialogue.IsInStep;
            return answer;
        }
        finally
        {
            if (keep)
            {
                idle.Push(dialogue);
            }
            else
            {
                dialogue.Dispose();
            }
        }
    }

    public void Dispose() => Parallel.ForEach(idle, dialogue =>
    {
        dialogue.End();
        dialogue.Dispose();
    });

    private Dialogue? TakeIdle()
    {
        while (idle.TryPop(out Dialogue? dialogue))
        {
            if (!dialogue.HasExited)
            {
                return dialogue;
            }

            dialogue.Dispose();
        }

        return null;
    }
}
