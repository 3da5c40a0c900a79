using System.CommandLine;
using Descent.Problems;

namespace Descent.Cli.Solving;

internal sealed class ListCommand : Command
{
    public ListCommand(Terminal terminal)
        : base("list", "Show the methods, their settings and the built-in problems.")
    {
        SetAction(_ => Print(terminal.Out));
    }

    private static void Print(TextWriter output)
    {
        PrintMethods(output);
        PrintSettings(output);
        output.WriteLine();
        PrintProblems(output);
    }

    private static void PrintMethods(TextWriter output)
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
    }

    private static void PrintSettings(TextWriter output)
    {
        static string Owners(MethodParameter parameter) => string.Join(
            ", ",
            MethodCatalog.All.Where(method => method.Parameters.Contains(parameter)).Select(method => method.Name));

        output.WriteLine("Settings of methods (--set NAME=VALUE)");
        IEnumerable<MethodParameter> parameters = MethodCatalog.All.SelectMany(method => method.Parameters).Distinct();
        foreach (IGrouping<string, MethodParameter> group in parameters.GroupBy(Owners))
        {
            output.WriteLine($"  for {group.Key}:");
            foreach (MethodParameter parameter in group)
            {
                output.WriteLine($"    {parameter.Name,-26}{parameter.Description}");
            }
        }
    }

    private static void PrintProblems(TextWriter output)
    {
        output.WriteLine("Problems (--problem NAME), with their sizes");
        foreach (TestProblem problem in TestProblems.All)
        {
            output.WriteLine($"  {problem.Name,-28}{problem.Description} (n: {problem.Sizes.Describe()})");
        }
    }
}
