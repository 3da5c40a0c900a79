using Fastenshtein;

namespace Descent.Formulas.Syntax;

/// <summary>The names that take brackets.</summary>
internal static class Functions
{
    private static readonly OrderedDictionary<string, Operation> ByName = new()
    {
        ["sqrt"] = Operation.Sqrt,
        ["exp"] = Operation.Exp,
        ["log"] = Operation.Log,
        ["ln"] = Operation.Log,
        ["log10"] = Operation.Log10,
        ["sin"] = Operation.Sin,
        ["cos"] = Operation.Cos,
        ["tan"] = Operation.Tan,
        ["asin"] = Operation.Asin,
        ["acos"] = Operation.Acos,
        ["atan"] = Operation.Atan,
        ["sinh"] = Operation.Sinh,
        ["cosh"] = Operation.Cosh,
        ["tanh"] = Operation.Tanh,
        ["abs"] = Operation.Abs,
        ["min"] = Operation.Min,
        ["max"] = Operation.Max,
        ["mod"] = Operation.Mod,
        ["sum"] = Operation.Sum,
        ["prod"] = Operation.Product,
    };

    public static Operation? Find(string name) => ByName.TryGetValue(name, out Operation operation) ? operation : null;

    public static string Example(string name) => ByName[name] switch
    {
        Operation.Sum or Operation.Product => $"{name}(i=1..n, x[i]^2)",
        Operation.Min or Operation.Max or Operation.Mod => $"{name}(a, b)",
        _ => $"{name}(x)",
    };

    public static string CureForUnknown(string name)
    {
        string plain = name.ToLowerInvariant().Replace("arc", "a", StringComparison.Ordinal);
        string nearest = ByName.Keys.MinBy(known => Levenshtein.Distance(known, plain))!;
        string guess = name switch
        {
            "x" => "Write x[...] for an element of x, or x*(...) for a product.",
            "pow" => "Write a power as a^b.",
            _ when Levenshtein.Distance(nearest, plain) <= Math.Min(2, plain.Length / 2) => $"Did you mean {nearest}?",
            _ => $"For a product, write {name}*(...).",
        };
        return $"{guess} The functions are {string.Join(", ", ByName.Keys)}.";
    }
}
