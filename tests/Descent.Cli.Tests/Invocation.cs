using System.Text.Json;
using System.Text.RegularExpressions;

namespace Descent.Cli.Tests;

/// <summary>One call of the command, in this process.</summary>
internal sealed partial record Invocation(int ExitCode, string Out, string Error)
{
    public JsonElement Json => JsonElement.Parse(Out);

    public double[] X => [.. Json.GetProperty("x").EnumerateArray().Select(value => value.GetDouble())];

    public string Status => Json.GetProperty("status").GetString()!;

    public string OutWithoutTimes => Seconds().Replace(Out, "seconds        (time)");

    /// <param name="line">Arguments with no spaces in them.</param>
    /// <param name="more">Further arguments, taken whole.</param>
    public static Invocation Of(string line, params string[] more) =>
        Interruptible([.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. more], CancellationToken.None);

    public static Invocation Interruptible(string[] arguments, CancellationToken interrupt)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        int exitCode = DescentCommand.Invoke(arguments, new Terminal(output, error, ShowsProgress: false, interrupt));
        return new Invocation(exitCode, output.ToString(), error.ToString());
    }

    public double Number(string field) => Json.GetProperty(field).GetDouble();

    public void AssertRefused(string words)
    {
        using var all = Assert.EnterMultipleScope();
        Assert.That((ExitCode, Out), Is.EqualTo((2, "")));
        Assert.That(Error, Does.Contain(words));
    }

    [GeneratedRegex(@"seconds +[\d.]+")]
    private static partial Regex Seconds();
}
