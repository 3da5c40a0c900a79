using Benchmarks;

Dictionary<string, Action<TextWriter>> benchmarks = new()
{
    ["peers"] = PeerBenchmark.Run,
    ["port"] = PortBenchmark.Run,
    ["formula"] = FormulaBenchmark.Run,
    ["growth"] = GrowthBenchmark.Run,
    ["hybrid"] = HybridBenchmark.Run,
};

if (args.FirstOrDefault(name => !benchmarks.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine($"There is no benchmark '{unknown}'. Name any of {string.Join(", ", benchmarks.Keys)}, or none to run them all.");
    return 2;
}

foreach (string name in args.Length > 0 ? args : [.. benchmarks.Keys])
{
    Console.WriteLine($"== {name}");
    benchmarks[name](Console.Out);
}

return 0;
