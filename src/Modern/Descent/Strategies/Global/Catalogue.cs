using Descent.Methods.DerivativeFree;

namespace Descent.Strategies.Global;

/// <summary>
/// The best distinct basins so far. Two ends share a basin if they are equally high and a point between them is too,
/// after the hill-valley test of R. Ursem, "Multinational evolutionary algorithms", CEC 1999. That needs no radius,
/// which would merge close minima in a wide box and split a flat one.
/// </summary>
internal sealed class Catalogue(Landscape landscape)
{
    private const int Capacity = 200;

    // Two ends in one basin may differ by so many negligible changes.
    private const double LevelFactor = 10;

    // Ends within this share of the box need no test.
    private const double SameSpot = 1e-7;

    // A search that stalls at a kink may end this far from the bottom, and well above it.
    private const double Nearby = 1e-3;

    // With constraints the point between may be infeasible, but the searches are exact, so a radius serves.
    private const double SameConstrainedSpot = 1e-4;

    // The golden section, which is never on a third minimum of a regular grid, as the midpoint may be.
    private const double Between = 0.381966;

    private readonly List<Basin> basins = [];

    /// <summary>In order of merit.</summary>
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

    /// <summary>The largest difference in a coordinate.</summary>
    private static double Distance(Basin a, Basin b)
    {
        double largest = 0;
        for (int axis = 0; axis < a.Bottom.U.Length; axis++)
        {
            largest = Math.Max(largest, Math.Abs(a.Bottom.U[axis] - b.Bottom.U[axis]));
        }

        return largest;
    }

    private Basin Enter(Basin end, Basin? twin)
    {
        if (twin is not null)
        {
            basins.Remove(twin);
            end = Better(twin, end) with { TimesFound = twin.TimesFound + end.TimesFound };
        }

        if (double.IsFinite(end.Height))
        {
            int place = basins.FindIndex(end.Precedes);
            basins.Insert(place < 0 ? basins.Count : place, end);
        }

        if (basins.Count > Capacity)
        {
            basins.RemoveAt(Capacity);
        }

        return end;
    }

    // A verdict is not given up for a negligible gain.
    private Basin Better(Basin known, Basin end)
    {
        Basin lower = end.Height < known.Height ? end : known;
        Basin higher = end.Height < known.Height ? known : end;
        bool isBetterKnown = lower.Verdict is null ? higher.Verdict is not null : higher.IsMinimum && !lower.IsMinimum;
        return isBetterKnown && !landscape.IsClearlyLower(lower.Height, higher.Height) ? higher : lower;
    }

    private Basin? FindTwin(Basin end, Basin? except = null)
    {
        Basin? nearest = basins
            .Where(known => !ReferenceEquals(known, except) && MayBeTwins(known, end))
            .MinBy(known => Distance(known, end));
        return nearest is not null && AreJoined(nearest, end) ? nearest : null;
    }

    private bool MayBeTwins(Basin a, Basin b)
    {
        Basin higher = a.Height > b.Height ? a : b;
        bool areLevel = Math.Abs(a.Height - b.Height) <= Margin(a, b);
        return a.IsFeasible == b.IsFeasible && (areLevel || (!higher.IsMinimum && Distance(a, b) <= Nearby));
    }

    private double Margin(Basin a, Basin b)
    {
        Basin higher = a.Height > b.Height ? a : b;
        return Math.Max(higher.Slack, LevelFactor * landscape.Negligible(Math.Min(a.Height, b.Height)));
    }

    private bool AreJoined(Basin a, Basin b)
    {
        if (Distance(a, b) <= (landscape.IsConstrained ? SameConstrainedSpot : SameSpot))
        {
            return true;
        }

        double[] between = a.Bottom.U.Along(b.Bottom.U.Minus(a.Bottom.U), Between);
        double height = landscape.Probe(between);
        double highest = Math.Max(a.Height, b.Height);
        double lowest = Math.Min(a.Height, b.Height);
        return !landscape.IsClearlyLower(highest, height) && height >= lowest - Margin(a, b);
    }
}
