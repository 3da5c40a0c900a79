using System.Runtime.InteropServices;
using LegacyPort.Command;

using var interruption = new CancellationTokenSource();
using var ctrlC = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var termination = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);

// With SIGXFSZ cancelled, passing a file-size limit is a write error like a full disk.
const PosixSignal FileTooLarge = (PosixSignal)25;
using var sizeLimit = OperatingSystem.IsWindows()
    ? null
    : PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true);

return NeuronCommand.Run(args, Surroundings.OfThisProcess(interruption.Token));

void Interrupt(PosixSignalContext signal)
{
    // The first signal lets the run write what it has. A second one ends the process at once.
    signal.Cancel = !interruption.IsCancellationRequested;
    interruption.Cancel();
}
