using System.Text;

namespace Descent.Cli.Tables;

/// <param name="Index">Its position in a row, from 0.</param>
/// <param name="Name">As the header has it, or c1, c2, ... where there is none.</param>
/// <param name="Alias">x or y, in a table of two columns with no header.</param>
internal sealed record Column(int Index, string Name, string? Alias = null)
{
    /// <summary>The name as a formula would spell it: Time_of_flight for "Time of flight (s)".</summary>
    public string PlainName => Alias ?? string.Join('_', Words(Units.Strip(Name)));

    /// <summary>The ways in which a name can stand for a column, the closest first.</summary>
    private static Func<Column, string, bool>[] Likenesses { get; } =
    [
        (column, name) => name == column.Name || name == column.Alias,
        (column, name) => name == Units.Strip(column.Name),
        (column, name) => Folded(name) == Folded(column.Name) || Folded(name) == column.Alias,
        (column, name) => Folded(name) == Folded(Units.Strip(column.Name)),
    ];

    /// <summary>
    /// Pairs names with columns, the closest likenesses first. So if there is a column t, and the names are t and T,
    /// then T is left over.
    /// </summary>
    public static Dictionary<string, Column> Match(string source, IReadOnlyList<Column> columns, string[] names)
    {
        Dictionary<string, Column> matches = [];
        foreach (Func<Column, string, bool> isLike in Likenesses)
        {
            Column[] free = [.. columns.Except(matches.Values)];
            foreach (string name in names.Where(name => !matches.ContainsKey(name)))
            {
                Column[] found = [.. free.Where(column => isLike(column, name))];
                if (found is [var first, var second, ..])
                {
                    throw new BadInputException($"{source}: '{name}' could be {first} or {second}. Rename one.");
                }

                if (found is [var only])
                {
                    matches[name] = only;
                }
            }
        }

        return matches;
    }

    public override string ToString() => FormattableString.Invariant($"column {Index + 1} ({Name})");

    private static string Folded(string name) => string.Concat(Words(name)).ToLowerInvariant().Replace('µ', 'μ');

    private static string[] Words(string name)
    {
        string composed = name.Normalize(NormalizationForm.FormC);
        string spaced = string.Concat(composed.Select(letter => char.IsLetterOrDigit(letter) ? letter : ' '));
        return spaced.Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }
}
