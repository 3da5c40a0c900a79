namespace Descent.Cli.Output;

/// <summary>What one kind of run adds to the usual result, in both of its forms.</summary>
internal interface IResultSection
{
    IEnumerable<string> Summary();

    void AddTo(JsonObject json);
}
