using System.CommandLine;
using Descent.Problems;

namespace Descent.Cli.Solving;

internal sealed class ListCommand : Command
{
    public ListCommand(Terminal terminal)
        : base("list", "Show the methods, their settings and the built-in problems.") => SetAction(_ => Print(terminal.Out));

    private static void Print(TextWriter output)
    {
        foreach (IGrouping<MethodFamily, NamedMethod> family in MethodCatalog.All.GroupBy(method => method.Family))
        {
            output.WriteLine($"Methods {family.Key.Hyphenated().Replace('-', ' ')} (--method NAME)");
            foreach (NamedMethod method in family)
            {
                output.WriteLine($"  {method.Name,-28}{method.Description}");
            }

            output.WriteLine();
        }

        output.WriteLine("Settings of methods (--set NAME=VALUE)");
        var byOwners = MethodCatalog.All.SelectMany(method => method.Parameters).Distinct()
            .GroupBy(parameter => string.Join(", ", MethodCatalog.All.Where(method => method.Parameters.Contains(parameter)).Select(method => method.Name)));
        foreach (IGrouping<string, MethodParameter> group in byOwners)
        {
            output.WriteLine($"  for {group.Key}:");
            foreach (MethodParameter parameter in group)
            {
                output.WriteLine($"    {parameter.Name,-26}{parameter.Description}");
            }
        }

        output.WriteLine();
        output.WriteLine("Problems (--problem NAME), with their sizes");
        foreach (TestProblem problem in TestProblems.All)
        {
            output.WriteLine($"  {problem.Name,-28}{problem.Description} (n: {problem.Sizes.Describe()})");
        }
    }
}
