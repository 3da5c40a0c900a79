using Descent.Methods.DerivativeFree;

namespace Descent.Strategies.Global.Explorers;

/// <summary>
/// Scans the whole range of each variable in turn, and moves to the lowest dip of each scan. Where variables act more
/// or less on their own, that finds the best of mⁿ minima for the price of m n. Turns alternate between the best
/// minimum, on ever finer grids, and a random point.
/// </summary>
internal sealed class LineScans(Expedition expedition) : Explorer(expedition)
{
    // So many of a scan's dips are followed down, each by so many steps of parabolic interpolation.
    private const int Dips = 3;
    private const int Refinements = 3;

    // The descent after a sweep has little left to do.
    private const double FirstStep = 1e-3;

    private static readonly int[] GridSizes = [15, 40, 100];

    private int turns;

    public override void TakeTurn()
    {
        Basin? basin = turns % 2 == 0 ? Catalogue.Leader : null;
        int gridSize = basin is null ? GridSizes[0] : GridSizes[turns / 2 % GridSizes.Length];
        turns++;
        Spot spot = basin?.Bottom ?? Landscape.Measure(Landscape.Cube.Scatter(1, Random))[0];
        while (true)
        {
            Spot swept = spot;
            foreach (int axis in Random.Permutation(Dimension))
            {
                swept = Scan(swept, axis, gridSize);
            }

            if (!Landscape.IsClearlyLower(swept.Height, spot.Height))
            {
                return;
            }

            Basin end = Searches.Descend(swept.U, FirstStep, basin);
            bool isNew = basin is null || end.Height < basin.Height - basin.Slack;
            if (!isNew || !Landscape.IsClearlyLower(end.Height, spot.Height))
            {
                return;
            }

            basin = end;
            spot = end.Bottom;
        }
    }

    private Spot Scan(Spot from, int axis, int gridSize)
    {
        // The grid is shifted at random, and its outermost points are moved onto the bounds.
        double shift = Random.NextDouble();
        IEnumerable<double> grid = Enumerable.Range(-1, gridSize + 2)
            .Select(k => Math.Clamp((k + shift) / gridSize, 0, 1))
            .Where(u => u != from.U[axis]);
        Spot[] scanned = Landscape.Measure([.. grid.Select(u => from.U.With(axis, u))]);
        Spot[] line = [.. scanned.Append(from).OrderBy(spot => spot.U[axis])];
        List<Dip> dips = [.. Enumerable.Range(1, line.Length - 2)
            .Select(k => new Dip(line[k - 1], line[k], line[k + 1], axis))
            .Where(dip => dip.IsBracket && !ReferenceEquals(dip.Middle, from))
            .OrderBy(dip => dip.Vertex.Height)
            .Take(Dips)];
        Spot lowest = scanned.Prepend(from).MinBy(spot => spot.Height)!;
        for (int step = 0; step < Refinements && dips.Count > 0; step++)
        {
            Spot[] trials = Landscape.Measure([.. dips.Select(dip => dip.Vertex.U)]);
            lowest = trials.Prepend(lowest).MinBy(spot => spot.Height)!;
            dips = [.. dips.Zip(trials, (dip, trial) => dip.Narrowed(trial)).Where(dip => dip.IsBracket)];
        }

        return lowest;
    }

    /// <summary>Three points in order along an axis.</summary>
    private sealed record Dip(Spot Left, Spot Middle, Spot Right, int Axis)
    {
        public bool IsBracket => LeftSlope < 0 && RightSlope >= 0 && double.IsFinite(RightSlope - LeftSlope);

        /// <summary>The lowest point of the parabola through them.</summary>
        public Spot Vertex
        {
            get
            {
                double curvature = (RightSlope - LeftSlope) / (Right.U[Axis] - Left.U[Axis]);
                double slope = LeftSlope + curvature * (Middle.U[Axis] - Left.U[Axis]);
                double step = -slope / (2 * curvature);
                return new Spot(Middle.U.Along(Axis, step), Middle.Height + slope * step / 2);
            }
        }

        private double LeftSlope => (Middle.Height - Left.Height) / (Middle.U[Axis] - Left.U[Axis]);

        private double RightSlope => (Right.Height - Middle.Height) / (Right.U[Axis] - Middle.U[Axis]);

        public Dip Narrowed(Spot trial)
        {
            bool isOnLeft = trial.U[Axis] < Middle.U[Axis];
            if (trial.Height < Middle.Height)
            {
                return isOnLeft ? new Dip(Left, trial, Middle, Axis) : new Dip(Middle, trial, Right, Axis);
            }

            return isOnLeft ? this with { Left = trial } : this with { Right = trial };
        }
    }
}
