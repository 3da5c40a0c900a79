using Descent.Engine;

namespace Descent.LineSearches;

/// <summary>Decides whether a direction goes on or begins again. One instance serves one run.</summary>
internal abstract class RestartPolicy
{
    /// <summary>Makes the next direction a restart.</summary>
    public abstract void Request();

    /// <summary>Writes the next direction.</summary>
    public abstract DirectionChoice Choose(
        LineSearchParts parts,
        Point previous,
        Point current,
        in ArraySegment<double> direction);
}

/// <summary>What a line search needs to know of the direction just chosen.</summary>
/// <param name="Slope">The slope of f along it.</param>
/// <param name="IsRestart">Whether another restart would give the same direction.</param>
/// <param name="IsIdle">Whether the iteration is to pass without a search.</param>
internal readonly record struct DirectionChoice(double Slope, bool IsRestart, bool IsIdle = false);
