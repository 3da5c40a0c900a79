namespace Descent.Cli;

/// <summary>A mistake of the user's. The message names the cause and the place.</summary>
internal sealed class BadInputException(string message) : Exception(message);
