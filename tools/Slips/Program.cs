using System.CommandLine;
using Slips;

var filter = new Option<string>("--only") { Description = "Only the slips whose place or name holds this text." };
var all = new Option<bool>("--all") { Description = "Also run the slips that provably round alike." };
var verbose = new Option<bool>("--verbose") { Description = "Print every slip, with the case that catches it." };
var search = new Option<int>("--search") { Description = "Try this many random inputs on the slips that are missed." };
var seed = new Option<int>("--seed") { Description = "For the random inputs." };
var command = new RootCommand("Makes slips in the port's arithmetic, and sees whether the golden cases catch them.")
{
    filter, all, verbose, search, seed,
};
command.SetAction(parsed =>
{
    try
    {
        var audit = new Audit(Environment.CurrentDirectory, Console.Out, parsed.GetValue(verbose));
        bool isComplete = audit.Run(parsed.GetValue(filter) ?? "", parsed.GetValue(all));
        audit.SuggestCases(parsed.GetValue(search), parsed.GetValue(seed));
        return isComplete ? 0 : 1;
    }
    catch (Exception failure) when (failure is IOException or InvalidDataException)
    {
        Console.Error.WriteLine($"error: {failure.Message}");
        return 2;
    }
});
return command.Parse(args).Invoke();
