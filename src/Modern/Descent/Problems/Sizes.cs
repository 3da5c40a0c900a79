using static System.FormattableString;

namespace Descent.Problems;

/// <summary>The numbers of variables that a problem is defined for.</summary>
internal readonly record struct Sizes(int Default, int Least = 1, int Most = int.MaxValue, int MultipleOf = 1)
{
    public static Sizes Exactly(int size) => new(size, size, size);

    public bool Allows(int size) => size >= Least && size <= Most && size % MultipleOf == 0;

    public string Describe() => this switch
    {
        _ when Least == Most => Invariant($"{Least}"),
        { MultipleOf: > 1 } => Invariant($"a positive multiple of {MultipleOf}"),
        { Most: int.MaxValue } => Invariant($"{Least} or more"),
        _ => Invariant($"{Least} to {Most}"),
    };
}
