return GoldenMaster.HarnessCommand.Run(args, Console.Out, Console.Error);
