using Spectre.Console;

namespace Descent.Cli.Output;

internal static class LiveStatus
{
    private static readonly TimeSpan Delay = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan Refresh = TimeSpan.FromSeconds(0.1);

    /// <summary>Does the work, and if it lasts, shows a status line on the terminal's standard error.</summary>
    public static T While<T>(Terminal terminal, Func<T> work, Func<string> describe)
    {
        if (!terminal.ShowsProgress)
        {
            return work();
        }

        Task<T> task = Task.Run(work);
        if (Task.WaitAny([task], Delay) < 0)
        {
            ShowUntilDone(task, terminal.Error, describe);
        }

        return task.GetAwaiter().GetResult();
    }

    // A method of its own, so that a short run never loads the library that draws.
    private static void ShowUntilDone(Task task, TextWriter screen, Func<string> describe)
    {
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(screen),
            Interactive = InteractionSupport.Yes,
        });
        console.Status().Start(Markup.Escape(describe()), status =>
        {
            while (Task.WaitAny([task], Refresh) < 0)
            {
                status.Status(Markup.Escape(describe()));
            }
        });
    }
}
