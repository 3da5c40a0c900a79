using LegacyPort.Output;

namespace LegacyPort.Running;

/// <summary>What the C takes from its process: <c>stdout</c>, <c>fopen</c>, <c>clock</c> and <c>getchar</c>.</summary>
internal interface IRunHost
{
    Printer StandardOutput { get; }

    /// <summary>Creates or empties an output file. The host closes it.</summary>
    Printer Open(string fileName);

    /// <summary>Seconds since any fixed moment.</summary>
    double Clock();

    void WaitForKey();
}
