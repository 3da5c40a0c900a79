using Descent.Engine;
using Descent.Numerics;

namespace Descent.Strategies.Global.Explorers;

/// <summary>What the explorers of one search share.</summary>
internal sealed record Expedition(Landscape Landscape, Catalogue Catalogue, LocalSearches Searches, int Seed)
{
    // Not the streams of simulated noise or of the derivative-free methods, which may have the same seed.
    private const int Stream = 3;

    public SeededRandom Random { get; } = new(Seed, Stream);
}

/// <summary>One way of finding points from which a local search may reach a lower minimum.</summary>
internal abstract class Explorer(Expedition expedition)
{
    // Beyond this, the explorers that keep a matrix would take longer over it than the others over their values.
    private const int MostDenseVariables = 50;

    /// <summary>The evaluations that its turns have cost. The one that has spent least goes next.</summary>
    public long Spent { get; set; }

    protected Landscape Landscape => expedition.Landscape;

    protected Catalogue Catalogue => expedition.Catalogue;

    protected LocalSearches Searches => expedition.Searches;

    protected SeededRandom Random => expedition.Random;

    protected int Dimension => Landscape.Dimension;

    public static Explorer[] CreateAll(Run run, Expedition expedition)
    {
        List<Explorer> explorers = [new Multistart(expedition), new LineScans(expedition), new Hops(expedition)];
        if (expedition.Landscape.Dimension <= MostDenseVariables)
        {
            explorers.Add(new TrendFits(expedition));
            if (!expedition.Landscape.IsConstrained)
            {
                explorers.Add(new Evolution(expedition, run));
            }
        }

        return [.. explorers];
    }

    public abstract void TakeTurn();
}
