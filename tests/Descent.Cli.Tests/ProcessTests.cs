using System.Diagnostics;

namespace Descent.Cli.Tests;

/// <summary>What happens only in a process of its own.</summary>
internal sealed class ProcessTests
{
    [TestCase("solve --problem wood --repeat 2", 0, "Converged")]
    [TestCase("compare --problem woo", 2, "Did you mean 'wood'?")]
    public async Task TimedCommandRunsInItsOptimisedCopy(string line, int exitCode, string words)
    {
        string command = typeof(DescentCommand).Assembly.Location;
        using Process process = Process.Start(new ProcessStartInfo("dotnet", ["exec", command, .. line.Split(' ')])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        string[] texts = await Task.WhenAll(
            process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();

        using var all = Assert.EnterMultipleScope();
        Assert.That(process.ExitCode, Is.EqualTo(exitCode));
        Assert.That(string.Concat(texts), Does.Contain(words));
    }
}
