using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Descent.Tests;

/// <summary>
/// The library's folders use each other in one direction only, as docs/architecture.md says. Public types share one
/// namespace, so the compiler is asked in which file each name is declared.
/// </summary>
internal sealed class LayerTests
{
    private const string EntryPoints = "(root)";

    private static readonly string Library = Path.Combine(Repository.Root, "src", "Modern", "Descent");

    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Numerics"] = [],
        ["Model"] = ["Numerics"],
        ["Formulas"] = ["Numerics", "Model"],
        ["Problems"] = ["Numerics", "Model"],
        ["Engine"] = ["Numerics", "Model"],
        ["Methods"] = ["Numerics", "Model", "Engine"],
        ["Strategies"] = ["Numerics", "Model", "Engine", "Methods"],
        [EntryPoints] = ["Numerics", "Model", "Engine", "Methods", "Strategies"],
        ["Fitting"] = ["Numerics", "Model", "Formulas", "Engine", "Methods", "Strategies", EntryPoints],
    };

    [Test]
    public void EachFolderUsesOnlyThoseBelowItAndNoFamilyOfMethodsUsesAnother()
    {
        (string From, string To)[] uses = [.. Uses().Distinct()];
        IEnumerable<string> faults =
            from use in uses
            where !IsAllowed(use.From.Split('/'), use.To.Split('/'))
            select $"{use.From} uses {use.To}";
        using var all = Assert.EnterMultipleScope();
        Assert.That(uses, Does.Contain(("Engine/Run.cs", "Model/Problem.cs")));
        Assert.That(faults, Is.Empty);
    }

    private static bool IsAllowed(string[] from, string[] to)
    {
        string user = from.Length == 1 ? EntryPoints : from[0];
        string used = to.Length == 1 ? EntryPoints : to[0];
        if (user == used)
        {
            return user != "Methods" || from[1] == to[1];
        }

        return MayUse[user].Contains(used);
    }

    private static IEnumerable<(string From, string To)> Uses()
    {
        SyntaxTree[] trees =
        [
            .. from file in Directory.GetFiles(Library, "*.cs", SearchOption.AllDirectories)
               let path = Path.GetRelativePath(Library, file).Replace('\\', '/')
               where !path.StartsWith("obj/", StringComparison.Ordinal)
               select CSharpSyntaxTree.ParseText(File.ReadAllText(file), path: path),
        ];
        var compilation = CSharpCompilation.Create(
            "Library",
            trees,
            [MetadataReference.CreateFromFile(typeof(object).Assembly.Location)]);
        HashSet<string> typeNames =
        [
            .. compilation.GetSymbolsWithName(_ => true, SymbolFilter.Type).Select(type => type.Name),
        ];
        return
            from tree in trees
            let model = compilation.GetSemanticModel(tree)
            from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            where typeNames.Contains(name.Identifier.Text)
            let type = model.GetSymbolInfo(name).Symbol as INamedTypeSymbol
            where type is { DeclaringSyntaxReferences.Length: > 0 }
            select (tree.FilePath, type.DeclaringSyntaxReferences[0].SyntaxTree.FilePath);
    }
}
