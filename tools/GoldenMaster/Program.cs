using System.Runtime.InteropServices;
using GoldenMaster;

// A signal cancels the work, so that the program under test is stopped and its scratch folder removed.
using var interruption = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
return HarnessCommand.Run(args, Console.Out, Console.Error, interruption.Token);

void Interrupt(PosixSignalContext signal)
{
    // A second signal ends the harness at once, in case it is waiting for something that cannot be cancelled.
    signal.Cancel = !interruption.IsCancellationRequested;
    interruption.Cancel();
}
