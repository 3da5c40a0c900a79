namespace Descent.Engine;

internal sealed record Stop(StopReason Reason, string Message)
{
    public static Stop Because(StopReason reason, FormattableString message) => new(reason, FormattableString.Invariant(message));
}

/// <summary>
/// Unwinds from an evaluation to the driver, its only catcher, so that no line search or method has to look at the limits.
/// </summary>
internal sealed class RunStoppedException(Stop stop) : Exception(stop.Message)
{
    public Stop Stop => stop;
}
