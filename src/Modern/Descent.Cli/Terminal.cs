namespace Descent.Cli;

/// <summary>Everything that a command has of the outside world, besides files.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool ShowsProgress, CancellationToken Interrupt)
{
    public void Warn(string message) => Error.WriteLine($"warning: {message}");
}

internal static class ExitCode
{
    public const int Success = 0;
    public const int StoppedShort = 1;
    public const int BadInput = 2;

    public static int Of(Result result) => result.Converged ? Success : StoppedShort;
}

/// <summary>A mistake of the user's. The message names the cause and the place.</summary>
internal sealed class BadInputException(string message) : Exception(message);
