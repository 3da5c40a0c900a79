namespace Descent.Cli.Options;

/// <summary>
/// The table of options that define a run. 'solve', 'compare' and study files take all of them, so an option that is
/// added to one of these groups needs no other declaration.
/// </summary>
internal static class RunFlags
{
    public static readonly Flag[] All =
    [
        .. ObjectiveFlags.All,
        .. VariableFlags.All,
        .. MethodFlags.All,
        .. LimitFlags.All,
        .. ProgramFlags.All,
    ];
}
