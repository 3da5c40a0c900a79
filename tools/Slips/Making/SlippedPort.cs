using System.Reflection;
using System.Runtime.Loader;
using LegacyPort.Input;
using LegacyPort.Modules;
using LegacyPort.Running;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

namespace Slips.Making;

/// <summary>The port's four modules, compiled in memory with every slip behind the <see cref="Switchboard"/>.</summary>
internal sealed class SlippedPort
{
    /// <summary>What the project's implicit usings give the modules.</summary>
    private const string Usings =
        "global using System; global using System.Collections.Generic; global using System.IO; " +
        "global using System.Linq; global using System.Threading;";

    private readonly int siteCount;
    private readonly Type neuron1;

    public SlippedPort(string modulesFolder)
    {
        SyntaxTree[] modules =
        [
            .. Directory.GetFiles(modulesFolder, "*.cs")
                .Order(StringComparer.Ordinal)
                .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: path))
                .Select(SiteRewriter.SpellOutSums),
        ];
        CSharpCompilation original = Compilation(modules);
        var rewriter = new SiteRewriter();
        SyntaxTree[] rewritten = [.. modules.Select(module => rewriter.Rewrite(original.GetSemanticModel(module)))];
        Slips = rewriter.Slips;
        siteCount = rewriter.SiteCount;
        Assembly slipped = Load(original.RemoveSyntaxTrees(modules).AddSyntaxTrees(rewritten));
        neuron1 = slipped.GetType(typeof(Neuron1).FullName!)!;
    }

    public IReadOnlyList<Slip> Slips { get; }

    /// <param name="slip">Null for the port as it is.</param>
    /// <param name="stepLimit">After this many sites the run ends with a <see cref="TimeoutException"/>.</param>
    public RunResult Run(Slip? slip, long stepLimit, Dedomena input, RunOptions options, IRunHost host)
    {
        Switchboard.Begin(siteCount, slip, stepLimit);
        object run = Activator.CreateInstance(neuron1, input, options, host)!;
        return neuron1.GetMethod(nameof(Neuron1.main))!.CreateDelegate<Func<RunResult>>(run)();
    }

    /// <summary>It takes this tool's name, and with that the right to see the port's internal types.</summary>
    private static CSharpCompilation Compilation(SyntaxTree[] modules)
    {
        string[] loadable = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator);
        var library = new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary);
        return CSharpCompilation.Create(
            typeof(SlippedPort).Assembly.GetName().Name,
            [.. modules, CSharpSyntaxTree.ParseText(Usings)],
            loadable.Select(path => MetadataReference.CreateFromFile(path)),
            library.WithOptimizationLevel(OptimizationLevel.Release));
    }

    private static Assembly Load(CSharpCompilation compilation)
    {
        using var image = new MemoryStream();
        EmitResult result = compilation.Emit(image);
        if (!result.Success)
        {
            var errors = result.Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
            throw new InvalidDataException($"The slips do not compile:\n{string.Join('\n', errors)}");
        }

        image.Position = 0;
        return new AssemblyLoadContext("slipped").LoadFromStream(image);
    }
}
