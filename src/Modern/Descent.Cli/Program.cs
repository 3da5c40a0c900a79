using Descent.Cli;

if (TimedCommands.NeedCopy(args))
{
    return TimedCommands.RunInCopy(args);
}

using var signals = new Signals();
var terminal = new Terminal(Console.Out, Console.Error, ShowsProgress: !Console.IsErrorRedirected, signals.Interrupt);
return DescentCommand.Invoke(args, terminal);
