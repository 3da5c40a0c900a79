using System.Reflection;
using System.Runtime.Loader;

namespace Descent.Cli;

/// <summary>
/// Runs the commands whose purpose is to measure time on fully optimised code from the first call.
/// </summary>
/// <remarks>
/// A published descent is precompiled, so that it starts quickly. Precompiled code is up to half again as slow, and the
/// runtime replaces it piece by piece, which would favour whichever method a study happens to time last. The runtime
/// ignores the precompiled code of an assembly that is loaded from a stream, and optimises a collectible one at once,
/// so these commands run in such a copy.
/// </remarks>
internal sealed class TimedCommands() : AssemblyLoadContext(isCollectible: true)
{
    private static readonly Assembly Command = typeof(TimedCommands).Assembly;

    /// <summary>Whether the arguments ask for timings, and this is not yet the copy that makes them.</summary>
    public static bool NeedCopy(string[] args)
    {
        bool isTimed = args is ["compare", ..]
            || Array.Exists(args, argument => argument.StartsWith("--repeat", StringComparison.OrdinalIgnoreCase));

        // The copy has no location. Nor has a single-file build, which has no files to copy.
        return isTimed && Command.Location is not "";
    }

    /// <returns>The exit code.</returns>
    public static int RunInCopy(string[] args)
    {
        var context = new TimedCommands();
        int exitCode = (int)context.LoadFromAssemblyName(Command.GetName()).EntryPoint!.Invoke(null, [args])!;

        // A collectible context that nothing refers to begins to unload, and can then load no more.
        GC.KeepAlive(context);
        return exitCode;
    }

    // What is not timed is shared with the process, and keeps its precompiled code.
    protected override Assembly? Load(AssemblyName assemblyName)
    {
        if (assemblyName.Name is not ("descent" or "Descent.Core" or "System.Numerics.Tensors"))
        {
            return null;
        }

        using FileStream file = File.OpenRead(Path.Combine(AppContext.BaseDirectory, assemblyName.Name + ".dll"));
        return LoadFromStream(file);
    }
}
