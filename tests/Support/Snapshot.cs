using System.Runtime.CompilerServices;
using VerifyTests;

namespace TestSupport;

/// <summary>Adapts core Verify to NUnit. A snapshot lives in a Snapshots folder beside its test.</summary>
internal static class Snapshot
{
    /// <param name="text">What the code under test produced.</param>
    /// <param name="variant">Tells apart the cases of one parameterised test.</param>
    public static async Task Match(
        string text,
        string? variant = null,
        [CallerFilePath] string sourceFile = "",
        [CallerMemberName] string test = "")
    {
        var settings = new VerifySettings();
        settings.DisableDiff();
        string folder = Path.Combine(Path.GetDirectoryName(sourceFile)!, "Snapshots");
        string name = $"{Path.GetFileNameWithoutExtension(sourceFile)}.{test}{(variant is null ? "" : "." + variant)}";
        using var verifier = new InnerVerifier(folder, name, settings);
        await verifier.Verify(text);
    }
}
