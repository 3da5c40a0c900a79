using Descent.Methods.DerivativeFree;
using Descent.Numerics;

namespace Descent.Strategies.Global;

/// <summary>
/// The best distinct basins so far. Two ends share a basin if they are equally high and a point between them is too,
/// after the hill-valley test of R. Ursem, "Multinational evolutionary algorithms", CEC 1999. That needs no radius,
/// which would merge close minima in a wide box and split a flat one.
/// </summary>
internal sealed class Catalogue(Landscape landscape)
{
    private const int Capacity = 200;

    // A search that stopped at some gain may lie so many times that above the bottom.
    private const double SlackFactor = 10;

    // Ends within this share of the box need no test.
    private const double SameSpot = 1e-7;

    // With constraints the point between may be infeasible, but the searches are exact, so a radius serves.
    private const double SameConstrainedSpot = 1e-4;

    // The golden section, which is never on a third minimum of a regular grid, as the midpoint may be.
    private const double Between = 0.381966;

    private readonly List<Basin> basins = [];

    /// <summary>The feasible ones first, and then by height.</summary>
    public IReadOnlyList<Basin> Basins => basins;

    public Basin? Leader => basins.FirstOrDefault();

    /// <summary>How many local searches have been counted.</summary>
    public int Searches { get; private set; }

    /// <summary>Enters the end of a local search, and returns its basin.</summary>
    /// <param name="end">The end.</param>
    /// <param name="origin">The basin that the search was an attempt to leave. Falling back is no new find.</param>
    public Basin Add(Basin end, Basin? origin = null)
    {
        Basin? twin = FindTwin(end);
        if (twin is not null && ReferenceEquals(twin, origin))
        {
            end = end with { TimesFound = 0 };
        }

        Searches += end.TimesFound;
        return Enter(end, twin);
    }

    /// <summary>Replaces a basin by what its check has made of it.</summary>
    public void Revise(Basin old, Basin revised)
    {
        Basin? twin = FindTwin(revised, except: old);
        basins.Remove(old);
        Enter(revised, twin);
    }

    private static double Distance(Basin a, Basin b) => Vectors.Norm(a.Bottom.U.Minus(b.Bottom.U));

    private Basin Enter(Basin end, Basin? twin)
    {
        if (twin is not null)
        {
            basins.Remove(twin);
            end = Better(twin, end) with { TimesFound = twin.TimesFound + end.TimesFound };
        }

        if (double.IsFinite(end.Height))
        {
            int place = basins.FindIndex(other => Precedes(end, other));
            basins.Insert(place < 0 ? basins.Count : place, end);
        }

        if (basins.Count > Capacity)
        {
            basins.RemoveAt(Capacity);
        }

        return end;
    }

    private static bool Precedes(Basin basin, Basin other) =>
        basin.IsFeasible == other.IsFeasible ? basin.Height < other.Height : basin.IsFeasible;

    // A verdict is not given up for a negligible gain.
    private Basin Better(Basin known, Basin end)
    {
        if (known.IsMinimum != end.IsMinimum || (known.Verdict is null) != (end.Verdict is null))
        {
            bool isKnownJudged = known.IsMinimum || (!end.IsMinimum && known.Verdict is not null);
            Basin judged = isKnownJudged ? known : end;
            Basin other = isKnownJudged ? end : known;
            return landscape.IsClearlyLower(other.Height, judged.Height) ? other : judged;
        }

        return end.Height < known.Height ? end : known;
    }

    private Basin? FindTwin(Basin end, Basin? except = null)
    {
        Basin? nearest = basins
            .Where(known => Math.Abs(known.Height - end.Height) <= Margin(known, end))
            .Where(known => !ReferenceEquals(known, except) && known.IsFeasible == end.IsFeasible)
            .MinBy(known => Distance(known, end));
        return nearest is not null && AreJoined(nearest, end) ? nearest : null;
    }

    private double Margin(Basin a, Basin b)
    {
        Basin higher = a.Height > b.Height ? a : b;
        return SlackFactor * Math.Max(higher.Slack, landscape.Negligible(Math.Min(a.Height, b.Height)));
    }

    private bool AreJoined(Basin a, Basin b)
    {
        if (Distance(a, b) <= (landscape.Penalty is null ? SameSpot : SameConstrainedSpot))
        {
            return true;
        }

        if (landscape.Allowance.Remaining < 1)
        {
            return false;
        }

        double[] between = a.Bottom.U.Along(b.Bottom.U.Minus(a.Bottom.U), Between);
        double height = landscape.Measure([between])[0].Height;
        double highest = Math.Max(a.Height, b.Height);
        return height <= highest + landscape.Negligible(highest) && height >= highest - 2 * Margin(a, b);
    }
}
