using System.Runtime.InteropServices;
using Descent.Cli;

using var interrupt = new CancellationTokenSource();
using var onCtrlC = PosixSignalRegistration.Create(PosixSignal.SIGINT, StopGently);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, StopGently);
return DescentCommand.Invoke(args, new Terminal(Console.Out, Console.Error, ShowsProgress: !Console.IsErrorRedirected, interrupt.Token));

// The first signal ends the run at its best point; a second ends the process.
void StopGently(PosixSignalContext context)
{
    context.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
}
