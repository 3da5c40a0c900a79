namespace Descent.Cli.Programs;

/// <summary>Starts the program for each point, with the coordinates as its last arguments.</summary>
internal sealed class OneShotRunner(ExternalProgram program) : IProgramRunner
{
    public async Task<Answer> AskAsync(string[] point, CancellationToken cancellation)
    {
        using var child = new ChildProcess(program, point);
        child.CloseInput();
        var output = new OutputTail();
        Task outputRead = Task.Run(() => output.ReadToEndAsync(child.Output), CancellationToken.None);
        try
        {
            int exitCode = await child.FinishAsync(outputRead, cancellation)
                .WaitAsync(ExternalProgram.TimerFor(program.Timeout), cancellation);
            if (exitCode == 0)
            {
                return Answer.OfLine(output.LastLine, child.Errors);
            }

            // Some programs explain themselves on their standard output.
            return Answer.OfExit(exitCode, child.Errors is "" ? output.Text : child.Errors);
        }
        catch (TimeoutException)
        {
            return Answer.OfTimeout(program.Timeout!.Value, child.Errors);
        }
    }

    public void Dispose()
    {
        // No process outlives its point.
    }
}
