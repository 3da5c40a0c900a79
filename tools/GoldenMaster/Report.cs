namespace GoldenMaster;

/// <summary>What the harness tells its user.</summary>
internal sealed class Report(TextWriter output, TextWriter error)
{
    private readonly HashSet<string> hints = [];

    public void Line(string text) => output.WriteLine(text);

    public void Problem(string text) => error.WriteLine(text);

    /// <summary>Passes on the standard error of the program under test.</summary>
    public void StandardError(string text)
    {
        foreach (string line in text.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries))
        {
            error.WriteLine($"  stderr: {line}");
        }
    }

    /// <summary>Gives each piece of advice once.</summary>
    public void Hint(string? text)
    {
        if (text is not null && hints.Add(text))
        {
            output.WriteLine($"  hint: {text}");
        }
    }
}
