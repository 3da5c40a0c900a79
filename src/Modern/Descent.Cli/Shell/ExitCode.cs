namespace Descent.Cli;

internal static class ExitCode
{
    public const int Success = 0;
    public const int StoppedShort = 1;
    public const int BadInput = 2;

    /// <summary>A bug of ours. The number is EX_SOFTWARE of BSD's sysexits.h.</summary>
    public const int InternalError = 70;

    public static int Of(Result result) => result.Converged ? Success : StoppedShort;
}
