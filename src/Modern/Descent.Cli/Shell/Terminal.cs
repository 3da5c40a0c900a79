namespace Descent.Cli;

/// <summary>Everything that a command has of the outside world, besides files.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool ShowsProgress, CancellationToken Interrupt)
{
    public void Warn(string message) => Error.WriteLine($"warning: {message}");
}
