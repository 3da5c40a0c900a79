namespace LegacyPort.Output;

/// <summary>An output could not be opened or written: a full disk, a locked file, a missing permission.</summary>
internal sealed class OutputException(string target, string reason)
    : Exception($"cannot write {target}: {reason.TrimEnd('.')}");
