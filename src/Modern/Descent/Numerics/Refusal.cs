namespace Descent.Numerics;

/// <summary>
/// The exceptions with which the library refuses what its caller asked for. They have the framework's own types and
/// carry a mark, so that the command can tell bad input from an <see cref="ArgumentException"/> caused by a bug.
/// </summary>
internal static class Refusal
{
    private const string Mark = "Descent.Refusal";

    public static ArgumentException Of(string message, string? parameter = null) =>
        Marked(new ArgumentException(message, parameter));

    public static ArgumentOutOfRangeException OutOfRange(string parameter, string message) =>
        Marked(new ArgumentOutOfRangeException(parameter, message));

    public static bool IsRefusal(Exception exception) => exception.Data.Contains(Mark);

    private static T Marked<T>(T exception)
        where T : ArgumentException
    {
        exception.Data[Mark] = true;
        return exception;
    }
}
