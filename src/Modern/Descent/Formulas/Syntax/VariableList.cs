using Descent.Numerics;
using static System.FormattableString;

namespace Descent.Formulas.Syntax;

/// <summary>The variables that a text turned out to have.</summary>
/// <param name="Named">The names in order, with their first use; none if the variables are x[1] to x[n].</param>
/// <param name="Size">Their number, if the text tells it.</param>
internal sealed record VariableList((string Name, Place Place)[] Named, int? Size)
{
    private const int MostListed = 20;

    public static string Listed(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(MostListed)) + (names.Count > MostListed ? ", ..." : "");

    /// <summary>The name of a variable, counted from 0.</summary>
    public string Name(int variable) => Named.Length == 0 ? Invariant($"x[{variable + 1}]") : Named[variable].Name;

    public IReadOnlyList<string> Names(int size) => [.. Enumerable.Range(0, size).Select(Name)];

    public void RequireSize(int size)
    {
        Require.AtLeast(size, 1, nameof(size));
        if (Named.Length > 0 && size != Named.Length)
        {
            string noun = Named.Length == 1 ? "variable" : "variables";
            throw Named[Math.Min(size, Named.Length - 1)].Place.Error(
                Invariant($"The formula has {Named.Length} {noun} ({Listed(Names(Named.Length))}), not {size}."),
                "Give one value for each, in that order. Any name is a variable, except n, e, pi and the functions.");
        }
    }
}
