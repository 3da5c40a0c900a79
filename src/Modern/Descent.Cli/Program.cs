using System.Runtime.InteropServices;
using Descent.Cli;

if (TimedCommands.NeedCopy(args))
{
    return TimedCommands.RunInCopy(args);
}

using var interrupt = new CancellationTokenSource();
using var onCtrlC = PosixSignalRegistration.Create(PosixSignal.SIGINT, StopGently);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, StopGently);

// A program that is being minimised does not get the terminal's signals, so these too must end it through us.
using var onHangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, StopGently);
using var onQuit = PosixSignalRegistration.Create(PosixSignal.SIGQUIT, StopGently);

var terminal = new Terminal(Console.Out, Console.Error, ShowsProgress: !Console.IsErrorRedirected, interrupt.Token);
return DescentCommand.Invoke(args, terminal);

// The first signal ends the run at its best point; a second ends the process.
void StopGently(PosixSignalContext context)
{
    context.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
}
