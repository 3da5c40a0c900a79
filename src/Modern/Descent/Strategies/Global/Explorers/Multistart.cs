namespace Descent.Strategies.Global.Explorers;

/// <summary>
/// Descends from the lowest of a few random points. It finds narrow wells that nothing else points to, as in Shekel's
/// function. A large draw favours low ground, and a single point favours nothing, so the size is random too.
/// </summary>
internal sealed class Multistart(Expedition expedition) : Explorer(expedition)
{
    private const int LargestDraw = 50;

    // As a share of the box.
    private const double FirstStep = 0.02;

    public override void TakeTurn()
    {
        int count = (int)Random.LogUniform(1, LargestDraw);
        Spot lowest = Landscape.Measure(Landscape.Cube.Scatter(count, Random)).MinBy(spot => spot.Height)!;
        if (double.IsFinite(lowest.Height))
        {
            Searches.Descend(lowest.U, FirstStep);
        }
    }
}
