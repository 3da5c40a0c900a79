namespace Benchmarks;

/// <summary>One table of figures. Every class that implements this is found and offered by its name.</summary>
internal interface IBenchmark
{
    string Name { get; }

    void Run(TextWriter output);
}
